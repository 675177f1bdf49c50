//! Pictures and pages: SVG, DOT, LaTeX and HTML.
