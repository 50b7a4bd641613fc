// The fonts that the host has installed.
#ifndef HOST_FONTS_H
#define HOST_FONTS_H

// The path of a font with Chinese characters, or NULL. If LAB86_CJK_FONT is set, only that file counts.
const char *fonts_find_cjk(void);

#endif
