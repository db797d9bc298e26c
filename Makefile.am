AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir) -I$(builddir) -DLOCALEDIR='"$(localedir)"' \
	-DG_LOG_DOMAIN='"selvage"' $(CORE_CFLAGS) $(APP_CFLAGS)
# Without contraction, a*b - c*d changes sign exactly when its terms swap, which shared edges rely on.
AM_CFLAGS = -std=gnu11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR) \
	-ffp-contract=off -fno-math-errno $(SANITIZE)
AM_CXXFLAGS = -Wall -Wextra $(WERROR) -ffp-contract=off $(SANITIZE)
ARFLAGS = cr
AR_FLAGS = cr

include sources.am

noinst_LIBRARIES = libselvage.a libselvage-app.a
libselvage_a_SOURCES = $(core_sources)
nodist_libselvage_a_SOURCES = shaders-resources.c models-resources.c
libselvage_app_a_SOURCES = $(app_sources)
nodist_libselvage_app_a_SOURCES = ui-resources.c

bin_PROGRAMS = selvage
selvage_SOURCES = src/main.c
selvage_LDADD = libselvage-app.a libselvage.a $(APP_LIBS) $(CORE_LIBS) -lm

# Each folder of resources becomes `GResource *sv_FOLDER_get_resource(void)`; see base/resources.h.
compile_resources = $(GLIB_COMPILE_RESOURCES) --generate-source --target=$@
shaders-resources.c: shaders/shaders.gresource.xml $(shader_files) Makefile.am
	$(AM_V_GEN)$(compile_resources) --c-name=sv_shaders --sourcedir=$(srcdir)/shaders $(srcdir)/shaders/shaders.gresource.xml
models-resources.c: models/models.gresource.xml $(model_files) Makefile.am
	$(AM_V_GEN)$(compile_resources) --c-name=sv_models --sourcedir=$(srcdir)/models $(srcdir)/models/models.gresource.xml
ui-resources.c: ui/ui.gresource.xml $(ui_files) Makefile.am
	$(AM_V_GEN)$(compile_resources) --c-name=sv_ui --sourcedir=$(srcdir)/ui $(srcdir)/ui/ui.gresource.xml
shaders-resources.o models-resources.o ui-resources.o: AM_CFLAGS += -Wno-missing-prototypes
# GCC remarks on how wide vectors are passed, though render/simd.h inlines every function that takes one.
src/render/paint/%.o: AM_CFLAGS += -Wno-psabi

CLEANFILES = shaders-resources.c models-resources.c ui-resources.c
EXTRA_DIST = README.md bootstrap .ci/run debian/changelog debian/control debian/copyright debian/docs debian/rules \
	debian/source/format .clang-format .clang-tidy $(shader_files) $(model_files) $(ui_files) $(other_files)

# Tests and benchmarks are one source file each.
check_LIBRARIES = libtest-support.a
libtest_support_a_SOURCES = $(test_support_sources)
LDADD = libtest-support.a libmeasure.a libselvage.a $(CHECK_LIBS) $(CORE_LIBS) -lm
check_PROGRAMS = $(test_programs)
EXTRA_PROGRAMS = $(bench_programs)
TESTS = $(test_programs)
AM_TESTS_ENVIRONMENT = export SELVAGE='$(abs_builddir)/selvage' SELVAGE_SOURCE='$(abs_srcdir)';

tidy_sources = $(core_sources) $(app_sources) src/main.c $(test_support_sources) $(test_programs:=.c) \
	$(bench_programs:=.c) $(libmeasure_a_SOURCES) $(preview_sources) $(probe_sources) $(fixture_sources)
CLEANFILES += compile_flags.txt
.PHONY: tidy
compile_flags.txt: config.h Makefile
	@printf '%s\n' -std=gnu11 -fno-caret-diagnostics $(AM_CPPFLAGS) >$@
tidy: compile_flags.txt
	@for file in $(tidy_sources); do case $$file in *.c) echo "$(srcdir)/$$file";; esac; done | \
	    xargs -P "$$(nproc)" -n 12 clang-tidy --quiet -p .

include po/po.am
include ui/install.am
include bench/bench.am
include tests/app/app.am
include tests/examples.am
include tests/fuzz/fuzz.am
