format: jb-book
root: book/welcome
parts:
  - caption: "Part I. Transitive methods"
    chapters:
      - file: chapters/01-regionalized-variables
        sections:
          - file: exercises/01-regionalized-variables
          - file: solutions/01-regionalized-variables
      - file: chapters/02-covariograms
        sections:
          - file: exercises/02-covariograms
          - file: solutions/02-covariograms
      - file: chapters/03-grading
        sections:
          - file: exercises/03-grading
          - file: solutions/03-grading
      - file: chapters/04-zitterbewegung
        sections:
          - file: exercises/04-zitterbewegung
          - file: solutions/04-zitterbewegung
      - file: chapters/05-lines-and-slices
        sections:
          - file: exercises/05-lines-and-slices
          - file: solutions/05-lines-and-slices
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/sources
