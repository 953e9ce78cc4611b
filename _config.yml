# Build with `python course.py book`, which runs the notebooks and then calls Jupyter Book.
title: geoteach
author: the geoteach project
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, _build, my-course]

execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx-mathjax-offline
    - geoteach._cli.sphinx_hooks
  config:
    language: en
    html_title: geoteach
    html_static_path: [book/_static]
    html_css_files: [geoteach.css]
    html_js_files: [explore.js]
    html_show_copyright: false
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
    # A warning from a cell is a mistake in the chapter.
    nb_output_stderr: error
