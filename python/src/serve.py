"""What the cptrace program starts, to have a script run."""

import sys

if __name__ == "__main__":
    # The program's own copy of the package may be read-only, or shared.
    writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    from cptrace._bridge import Answers

    sys.dont_write_bytecode = writes_bytecode
    Answers().serve()
