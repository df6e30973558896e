"""The wide benchmark of Trace Picture: real drawings, saved as pictures, traced and painted back.

    apt-get install librsvg2-bin openclipart-svg
    npm install --prefix FOLDER $(cat benchmarks/paintings/packages.txt)
    python -m benchmarks.paintings FOLDER [--half tuning|unseen] [--every N] [--way W]

It also needs the `test` extra. Tune on the half `tuning`, and quote figures from `unseen`.
Drawings and pictures are made when they are first needed, and are kept in FOLDER. Each run
replaces its traces in FOLDER/traces, and writes FOLDER/HALF.json with each picture's figures and
FOLDER/HALF-worst.png with the worst twenty. `score.py` defines the columns.
"""
