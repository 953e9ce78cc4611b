format: jb-book
root: book/welcome
parts:
  - caption: Primers
    chapters:
      - file: chapters/A-sums
      - file: chapters/B-waves
      - file: chapters/D-numpy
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
  - caption: "Part II. Intrinsic random functions"
    chapters:
      - file: chapters/06-random-functions
        sections:
          - file: exercises/06-random-functions
          - file: solutions/06-random-functions
      - file: chapters/07-variogram-models
        sections:
          - file: exercises/07-variogram-models
          - file: solutions/07-variogram-models
      - file: chapters/08-support
        sections:
          - file: exercises/08-support
          - file: solutions/08-support
      - file: chapters/09-estimation-variance
        sections:
          - file: exercises/09-estimation-variance
          - file: solutions/09-estimation-variance
      - file: chapters/10-economic-optimum
        sections:
          - file: exercises/10-economic-optimum
          - file: solutions/10-economic-optimum
      - file: chapters/11-large-grids
        sections:
          - file: exercises/11-large-grids
          - file: solutions/11-large-grids
      - file: chapters/12-inference
        sections:
          - file: exercises/12-inference
          - file: solutions/12-inference
  - caption: "Part III. From data to a model"
    chapters:
      - file: chapters/13-exploring-data
        sections:
          - file: exercises/13-exploring-data
          - file: solutions/13-exploring-data
      - file: chapters/14-experimental-variogram
        sections:
          - file: exercises/14-experimental-variogram
          - file: solutions/14-experimental-variogram
      - file: chapters/15-fitting
        sections:
          - file: exercises/15-fitting
          - file: solutions/15-fitting
  - caption: "Part IV. Kriging"
    chapters:
      - file: chapters/16-why-krige
        sections:
          - file: exercises/16-why-krige
          - file: solutions/16-why-krige
      - file: chapters/17-kriging-equations
        sections:
          - file: exercises/17-kriging-equations
          - file: solutions/17-kriging-equations
      - file: chapters/18-screen-effect
        sections:
          - file: exercises/18-screen-effect
          - file: solutions/18-screen-effect
      - file: chapters/19-kriging-in-practice
        sections:
          - file: exercises/19-kriging-in-practice
          - file: solutions/19-kriging-in-practice
      - file: chapters/20-drift
        sections:
          - file: exercises/20-drift
          - file: solutions/20-drift
      - file: chapters/21-cokriging
        sections:
          - file: exercises/21-cokriging
          - file: solutions/21-cokriging
      - file: chapters/22-nonlinear-kriging
        sections:
          - file: exercises/22-nonlinear-kriging
          - file: solutions/22-nonlinear-kriging
  - caption: "Part V. Simulation"
    chapters:
      - file: chapters/23-simulation
        sections:
          - file: exercises/23-simulation
          - file: solutions/23-simulation
      - file: chapters/24-conditional-simulation
        sections:
          - file: exercises/24-conditional-simulation
          - file: solutions/24-conditional-simulation
  - caption: "Part VI. Decisions"
    chapters:
      - file: chapters/25-grade-and-tonnage
        sections:
          - file: exercises/25-grade-and-tonnage
          - file: solutions/25-grade-and-tonnage
      - file: chapters/26-value-of-exploration
        sections:
          - file: exercises/26-value-of-exploration
          - file: solutions/26-value-of-exploration
      - file: chapters/27-your-own-study
        sections:
          - file: exercises/27-your-own-study
          - file: solutions/27-your-own-study
  - caption: For teachers
    chapters:
      - file: book/teaching
      - file: book/class
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/fascicle
      - file: book/misprints
      - file: book/reference
      - file: book/peers
      - file: book/sources
