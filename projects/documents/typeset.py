"""A program that reads a document as JSON and writes its PDF.

It has a process of its own because typst's cache keeps hundreds of megabytes after a long route.
"""

import sys

import typst

if __name__ == "__main__":
    template, timestamp = sys.argv[1:]
    pdf = typst.compile(
        template,
        ignore_system_fonts=True,  # so that every machine sets the same page
        sys_inputs={"document": sys.stdin.read()},
        timestamp=int(timestamp),
    )
    sys.stdout.buffer.write(pdf)
