// Saves a figure as a file that looks the same without the page's styles.

const properties = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "opacity",
  "paint-order",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
];

function standalone(figure: SVGSVGElement): Blob {
  const copy = figure.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  figure.querySelectorAll("*").forEach((element, at) => {
    const style = getComputedStyle(element);
    for (const name of properties) {
      copies[at]?.style.setProperty(name, style.getPropertyValue(name));
    }
  });
  const ground = document.createElementNS(figure.namespaceURI, "rect");
  ground.setAttribute("width", "100%");
  ground.setAttribute("height", "100%");
  ground.setAttribute("fill", getComputedStyle(figure).backgroundColor);
  copy.prepend(ground);
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

async function rasterised(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode();
  URL.revokeObjectURL(image.src);
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function saveFigure(
  figure: SVGSVGElement,
  name: string,
  format: "svg" | "png",
): Promise<void> {
  const svg = standalone(figure);
  const link = document.createElement("a");
  link.download = `${name}.${format}`;
  link.href = URL.createObjectURL(format === "svg" ? svg : await rasterised(svg));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
