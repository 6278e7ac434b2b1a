// A document as one HTML file, beside the model's text.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/viewers/terminal/document.hpp>

namespace cptrace::exports {

/// The lines that it is about are marked in those of the files that have any.
[[nodiscard]] std::string document_page(const terminal::Document& document, std::string_view title,
                                        std::span<const SourceFile> files);

} // namespace cptrace::exports
