"""The book's Sphinx extension, named in `_config.yml`."""

from __future__ import annotations

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from .folding import SECOND_READING

# Thebe's scripts throw on every page when there is no kernel server to connect to.
UNWANTED = ("thebe",)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the hooks."""
    app.connect("html-page-context", _drop_scripts, priority=900)
    app.connect("doctree-read", _classify_quotes)
    app.connect("doctree-read", _classify_sketches)
    app.connect("doctree-read", _fold_second_readings)
    app.connect("doctree-read", _wrap_printed_tables)
    app.connect("autodoc-process-docstring", _drop_maps_of_modules, priority=100)
    app.connect("autodoc-process-docstring", _keep_colons, priority=100)
    app.connect("doctree-read", _keep_tags_outside)
    return {"parallel_read_safe": True}


def _drop_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    def wanted(asset: Any) -> bool:
        text = f"{asset.filename} {asset.attributes.get('body', '')}".lower()
        return not any(word in text for word in UNWANTED)

    for kind in ("script_files", "css_files"):
        context[kind] = [asset for asset in context.get(kind, []) if wanted(asset)]


def _keep_tags_outside(app: Sphinx, document: Any) -> None:
    """Stop Sphinx from wrapping a numbered equation of several lines in a `split`.

    TeX allows no tag in there.
    """
    for block in document.findall(nodes.math_block):
        if r"\tag" in block.astext():
            block["nowrap"] = True
            block[:] = [nodes.Text(rf"\[{block.astext().strip()}\]")]


def _classify_quotes(app: Sphinx, document: Any) -> None:
    """Give a quotation with a bold lead its first word as a class: gt-definition, gt-result."""
    for quote in document.findall(nodes.block_quote):
        lead = quote.next_node(nodes.strong)
        if lead and (word := re.match(r"\w+", lead.astext())):
            quote["classes"].append(f"gt-{word[0].lower()}")


def _classify_sketches(app: Sphinx, document: Any) -> None:
    """A sketch is the one kind of picture whose bytes stand in its link."""
    for image in list(document.findall(nodes.image)):
        if not image["uri"].startswith("data:"):
            continue
        image["classes"].append("gt-sketch")
        if app.builder.format == "latex" and len(image.parent) == 1:
            image.attributes.update(width="70%", align="center")
            image.parent.replace_self(image)  # inside a paragraph, it would not be centered


def _fold_second_readings(app: Sphinx, document: Any) -> None:
    """Fold all of such a section but its title and first paragraph. LaTeX ignores raw HTML."""
    opening = '<details class="gt-second"><summary>Open this section</summary>'
    for section in document.findall(nodes.section):
        if section[0].astext().endswith(SECOND_READING):
            section["classes"].append("gt-second-reading")
            section.insert(2, nodes.raw("", opening, format="html"))
            section.append(nodes.raw("", "</details>", format="html"))


def _wrap_printed_tables(app: Sphinx, document: Any) -> None:
    """Give columns widths that suit their text. LaTeX would run a long table off the page."""
    for table in document.findall(nodes.table) if app.builder.format == "latex" else ():
        table["classes"] = ["colwidths-given"]
        rows = [[len(cell.astext()) for cell in row] for row in table.findall(nodes.row)]
        for i, column in enumerate(table.findall(nodes.colspec)):
            column["colwidth"] = 8 + min(max(row[i] for row in rows), 60)


def _drop_maps_of_modules(app: Sphinx, kind: str, *given: Any) -> None:
    """A package's guide to its private files is for `?`. The reference keeps its summary."""
    lines = given[-1]
    if kind == "module" and any(re.search(r"`_\w", line) for line in lines):
        del lines[lines.index("") :]


def _keep_colons(app: Sphinx, kind: str, *given: Any) -> None:
    """Napoleon would read what stands before a colon as the type of an attribute."""
    if kind in ("attribute", "property") and (lines := given[-1]):
        lines[0] = lines[0].replace(": ", " – ")
