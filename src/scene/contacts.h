/* Where the surfaces of two leaves meet, triangle by triangle, whatever the tree makes of them. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef struct {
    bool flush;        /* the triangles overlap in one plane; otherwise they pass through each other */
    SvVec3 point;      /* in that overlap, or on the line where they cross */
    SvVec3 normals[2]; /* of unit length, out of each leaf */
    double area;       /* of the overlap */
} SvContact;

/* Returns false to end the search. */
typedef bool (*SvContactFunc)(const SvContact *contact, gpointer listener);

typedef struct {
    bool flush, crossing; /* the kinds that are wanted */
    SvContactFunc visit;
    gpointer listener;
    const SvProgress *progress; /* only asked whether to stop */
} SvContactSearch;

/* The two may be one leaf. Triangles that only share an edge or a corner are not in contact. */
void sv_leaf_contacts(const SvLeaf *first, const SvLeaf *second, const SvContactSearch *search);
