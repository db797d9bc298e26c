#include "bench/opencsg/binding.h"

#include <GL/glew.h>
#include <opencsg.h>

namespace
{

class Primitive final : public OpenCSG::Primitive
{
  public:
    explicit Primitive(const SvOpenCsgPrimitive &given)
        : OpenCSG::Primitive(given.subtracted ? OpenCSG::Subtraction : OpenCSG::Intersection,
                             given.convexity),
          source(given)
    {
        setBoundingBox(given.min[0], given.min[1], given.min[2], given.max[0], given.max[1], given.max[2]);
    }

    void render() override
    {
        source.draw(source.shape);
    }

  private:
    const SvOpenCsgPrimitive &source;
};

} // namespace

/* Without GLEW, OpenCSG draws nothing and says nothing. GLEW looks for GLX last, which EGL does not need. */
bool sv_opencsg_start()
{
    const GLenum status = glewInit();
    return status == GLEW_OK || status == GLEW_ERROR_NO_GLX_DISPLAY;
}

void sv_opencsg_render(const SvOpenCsgPrimitive *primitives, size_t count)
{
    std::vector<Primitive> wrapped(primitives, primitives + count);
    std::vector<OpenCSG::Primitive *> product;
    for (Primitive &primitive : wrapped)
        product.push_back(&primitive);
    OpenCSG::render(product);
}
