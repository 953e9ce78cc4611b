// Replaces the theme's 1.5 MB script of the same name. Its style sheet already draws the same
// icons from a font a tenth of that size.
