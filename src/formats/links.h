/* The paths by which one file refers to another. Each function returns a new string. */
#pragma once

/* The absolute folder in which the file at `path` really lies, or will lie, with symbolic links followed. */
char *sv_link_folder(const char *path);

/* The way from `folder`, which came from sv_link_folder(), to the absolute path `target`. */
char *sv_link_relative(const char *folder, const char *target);
