# program*.f -> derive.py -> f90wrap -> f2py -> one extension.

# -S: an editable install that is already there must not start a build of its own.
derived = custom_target(
  output: ['state.f90', 'bodies.f'],
  command: [python, '-S', '-B', '-m', 'legacy_fortran.derive', '@OUTPUT@'],
  env: {'PYTHONPATH': meson.project_source_root()},
  depend_files: files(
    'program1.f', 'program2.f', 'program3.f', 'program4.f', 'program5.f',
    'derive.py', 'runner.py', 'source.py', 'state.f90.in',
  ),
)
support = fs.copyfile('support.f90')

wrappers = custom_target(
  input: [derived[0], support],
  output: ['f90wrap_state.f90', 'f90wrap_support.f90'],
  command: [python, '-P', files('wrap.py'), '@OUTDIR@', '@INPUT@'],
  env: {'PYTHONUTF8': '1'},
)

bindings = custom_target(
  input: wrappers,
  output: '_extensionmodule.c',
  command: [python, '-m', 'numpy.f2py', '@INPUT@', '-m', '_extension', '--lower', '--quiet',
            '--build-dir', '@OUTDIR@'],
)

headers = run_command(
  python, '-c', 'import numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  env: {'PYTHONUTF8': '1'},
  check: true,
).stdout().strip().split('\n')
fortran_object = fs.copyfile(headers[1] / 'fortranobject.c')

python.extension_module(
  '_extension',
  [support, derived, wrappers, bindings, fortran_object],
  # As flags, since meson refuses an include folder under the checkout, where .venv is.
  c_args: ['-I' + headers[0], '-I' + headers[1]],
  # Vectorised powf (at -O3) and fused multiply-adds both change the last bits.
  fortran_args: ['-std=legacy', '-w', '-ffp-contract=off', '-fno-tree-vectorize'],
  override_options: ['optimization=2'],
  link_language: 'fortran',
  subdir: 'legacy_fortran',
  install: true,
)
