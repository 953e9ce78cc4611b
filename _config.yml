# Build with `python course.py book`, which runs the notebooks and then calls Jupyter Book.
title: geoteach
author: the geoteach project
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, _build, my-course]

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: geoteach.tex
    title: "geoteach: geostatistics from its source"

execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - geoteach._cli.sphinx_hooks
  config:
    language: en
    html_title: geoteach
    html_static_path: [book/_static]
    templates_path: [book/_templates]
    html_css_files: [geoteach.css]
    html_js_files: [explore.js, fit.js, fold.js]
    html_show_copyright: false
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
    # A warning from a cell is a mistake in the chapter.
    nb_output_stderr: error
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code

    # The library's reference. Its annotations would bury the signatures.
    default_role: literal
    add_module_names: false
    autodoc_inherit_docstrings: false
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_default_options: {members: true}
    napoleon_attr_annotations: false
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false

    latex_use_xindy: false
    latex_domain_indices: false
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany
      figure_align: H
      printindex: ""
      sphinxsetup: hmargin=2.3cm, vmargin=2.5cm, verbatimwithframe=false, VerbatimColor={gray}{0.96}
      fvset: '\fvset{fontsize=\fontsize{7.6}{9.6}\selectfont}'
      preamble: |
        \setmonofont{DejaVuSansMono}[Path=./, Extension=.ttf, UprightFont=*, BoldFont=*-Bold,
          ItalicFont=*-Oblique, BoldItalicFont=*-BoldOblique]
        \protected\def\sphinxcode#1{{\footnotesize\texttt{#1}}}
        \usepackage{newunicodechar}
        \newunicodechar{ℓ}{\ensuremath{\ell}}
        % The text font lacks these subscripts. unicode-math claims them as the document begins.
        \newunicodechar{ₖ}{}\AddToHook{begindocument/end}{\protected\defₖ{\textsubscript{k}}}
        \newunicodechar{ₗ}{}\AddToHook{begindocument/end}{\protected\defₗ{\textsubscript{l}}}
        \newunicodechar{ₚ}{}\AddToHook{begindocument/end}{\protected\defₚ{\textsubscript{p}}}
        % Parts, titles and equations carry their own numbers, and figures are not cited.
        \AtBeginDocument{\setcounter{secnumdepth}{-2}\setcounter{tocdepth}{0}}
        \usepackage[labelformat=empty, font=small, width=0.9\textwidth]{caption}
