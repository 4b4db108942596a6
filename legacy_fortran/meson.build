# program*.f -> derive.py -> f90wrap -> f2py -> one extension.

sources = files(
  'program1.f', 'program2.f', 'program3.f', 'program4.f', 'program5.f',
  'derive.py', 'runner.py', 'source.py', 'state.f90.in',
)
if get_option('editable')
  # The import hook compares these copies with the clone, to see when to compile again.
  install_data(sources, 'meson.build', 'support.f90', 'wrap.py', install_tag: 'python-runtime',
               install_dir: site_packages / built_root / 'compiled_from')
endif

# -S: import this folder's code, and not that of an editable install which is already there.
derived = custom_target(
  output: ['state.f90', 'bodies.f'],
  command: [python, '-S', '-B', '-m', 'legacy_fortran.derive', '@OUTPUT@'],
  env: {'PYTHONPATH': meson.project_source_root()},
  depend_files: sources,
)
support = fs.copyfile('support.f90')

wrappers = custom_target(
  input: [derived[0], support],
  output: ['f90wrap_state.f90', 'f90wrap_support.f90'],
  command: [python, '-P', files('wrap.py'), '@OUTDIR@', '@INPUT@'],
  env: {'PYTHONUTF8': '1'},
)

# runner.py holds a lock around each run, so a free-threaded Python need not turn its GIL on.
# The variable is a number from Python 3.13 on, and absent before.
is_free_threaded = '@0@'.format(python.get_variable('Py_GIL_DISABLED', 0)) == '1'
bindings = custom_target(
  input: wrappers,
  output: '_extensionmodule.c',
  command: [python, '-m', 'numpy.f2py', '@INPUT@', '-m', '_extension', '--lower', '--quiet',
            '--build-dir', '@OUTDIR@', is_free_threaded ? '--freethreading-compatible' : []],
)

headers = run_command(
  python, '-c', 'import numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  env: {'PYTHONUTF8': '1'},
  check: true,
).stdout().strip().split('\n')
fortran_object = fs.copyfile(headers[1] / 'fortranobject.c')

# These come last, so they undo an -Ofast or a -ffast-math in LDFLAGS, CFLAGS or FC. Such a flag
# changes the results, and in linking it makes the whole process flush subnormals to zero.
exact_math = ['-O2', '-fno-fast-math', '-fno-unsafe-math-optimizations']
keep_subnormals = meson.get_compiler('fortran').get_supported_link_arguments('-mno-daz-ftz')

compiled = python.extension_module(
  '_extension',
  [support, derived, wrappers, bindings, fortran_object],
  # As flags, since meson refuses an include folder under the checkout, where .venv is.
  c_args: ['-I' + headers[0], '-I' + headers[1], exact_math],
  # Vectorised powf (at -O3) and fused multiply-adds both change the last bits.
  fortran_args: ['-std=legacy', '-w', exact_math, '-ffp-contract=off', '-fno-tree-vectorize'],
  link_args: [exact_math, keep_subnormals],
  override_options: ['optimization=2'],
  link_language: 'fortran',
  subdir: built_root / 'legacy_fortran',
  install: true,
)
