#include "solid/rounding/editor.h"

SvEditor sv_editor_new(SvShells *shells, SvBoxTree *tree)
{
    return (SvEditor){shells, shells->mesh, tree, .stamps = g_new0(uint32_t, shells->mesh->triangle_count)};
}

void sv_editor_clear(SvEditor *editor)
{
    g_free(editor->made.items);
    g_free(editor->edited.items);
    g_free(editor->stamps);
    g_free(editor->pairs.items);
    g_free(editor->found.items);
}

static bool is_gone(const SvEditor *editor, uint32_t triangle)
{
    return sv_triangle_is_collapsed(editor->mesh->triangles[triangle]);
}

bool sv_editor_clashes(const SvEditor *editor, SvClash pair)
{
    const SvMesh *mesh = editor->mesh;
    return !is_gone(editor, pair.one) && !is_gone(editor, pair.other) &&
           sv_boxes_overlap(sv_mesh_triangle_box(mesh, pair.one, 0),
                            sv_mesh_triangle_box(mesh, pair.other, 0)) &&
           sv_triangles_clash(mesh, pair.one, pair.other);
}

void sv_editor_begin(SvEditor *editor)
{
    editor->edited.count = 0;
    editor->stamp++;
}

void sv_editor_include(SvEditor *editor, uint32_t triangle)
{
    if (editor->stamps[triangle] != editor->stamp)
        SV_ARRAY_ADD(&editor->edited, triangle);
    editor->stamps[triangle] = editor->stamp;
}

void sv_editor_include_fan(SvEditor *editor, uint32_t spoke)
{
    uint32_t edge = spoke;
    do
        sv_editor_include(editor, edge / 3);
    while ((edge = sv_shells_next_spoke(editor->shells, edge)) != spoke);
}

void sv_editor_reach(SvEditor *editor, double margin, const SvBox *more)
{
    editor->pairs.count = 0;
    SV_ARRAY_EACH (triangle, &editor->edited) {
        const SvBox box = sv_mesh_triangle_box(editor->mesh, *triangle, margin);
        sv_box_tree_search(editor->tree, more ? sv_box_unite(box, *more) : box, &editor->found);
        SV_ARRAY_EACH (other, &editor->found)
            if (!is_gone(editor, *other) && (editor->stamps[*other] != editor->stamp || *other >= *triangle))
                SV_ARRAY_ADD(&editor->pairs, (SvClash){*triangle, *other});
    }
}

size_t sv_editor_count_clashes(SvEditor *editor)
{
    size_t count = 0;
    SV_ARRAY_EACH (pair, &editor->pairs)
        if (sv_editor_clashes(editor, *pair)) {
            const SvClash clash = *pair;
            *pair = editor->pairs.items[count];
            editor->pairs.items[count++] = clash;
        }
    return count;
}

bool sv_editor_accept(SvEditor *editor, size_t most)
{
    const size_t before = editor->made.count;
    SV_ARRAY_EACH (pair, &editor->pairs) {
        if (sv_editor_clashes(editor, *pair))
            SV_ARRAY_ADD(&editor->made, *pair);
        if (editor->made.count - before > most) {
            editor->made.count = before;
            return false;
        }
    }
    SV_ARRAY_EACH (triangle, &editor->edited)
        if (!is_gone(editor, *triangle))
            sv_box_tree_enlarge(editor->tree, *triangle, sv_mesh_triangle_box(editor->mesh, *triangle, 0));
    return true;
}

bool sv_editor_is_neighbour(const SvEditor *editor, uint32_t spoke, uint32_t vertex)
{
    uint32_t edge = spoke;
    while (sv_half_edge_to(editor->mesh, edge) != vertex)
        if ((edge = sv_shells_next_spoke(editor->shells, edge)) == spoke)
            return false;
    return true;
}

bool sv_editor_plan_collapse(SvEditor *editor, uint32_t half_edge)
{
    /* The link condition: the edge's ends have only the two corners that face it as common neighbours. */
    int common = 0;
    uint32_t edge = half_edge;
    do
        common += sv_editor_is_neighbour(editor, editor->shells->twins[half_edge],
                                         sv_half_edge_to(editor->mesh, edge));
    while ((edge = sv_shells_next_spoke(editor->shells, edge)) != half_edge);
    if (common != 2)
        return false;

    const SvBox goal = sv_box_around(editor->mesh->vertices[sv_half_edge_to(editor->mesh, half_edge)], 0);
    sv_editor_begin(editor);
    sv_editor_include_fan(editor, half_edge);
    sv_editor_reach(editor, 0, &goal);
    return true;
}

static void set_hub(const SvEditor *editor, uint32_t spoke, uint32_t vertex)
{
    uint32_t edge = spoke;
    do
        editor->mesh->triangles[edge / 3].corner[edge % 3] = vertex;
    while ((edge = sv_shells_next_spoke(editor->shells, edge)) != spoke);
}

bool sv_editor_try_collapse(SvEditor *editor, uint32_t half_edge, size_t most_clashes)
{
    const uint32_t from = sv_half_edge_from(editor->mesh, half_edge);
    set_hub(editor, half_edge, sv_half_edge_to(editor->mesh, half_edge));
    if (!sv_editor_accept(editor, most_clashes)) {
        set_hub(editor, half_edge, from);
        return false;
    }
    uint32_t *twins = editor->shells->twins;
    const uint32_t sides[2] = {half_edge, twins[half_edge]};
    for (int i = 0; i < 2; i++)
        sv_half_edges_pair(twins, twins[sv_half_edge_next(sides[i])], twins[sv_half_edge_previous(sides[i])]);
    return true;
}
