# The empty fortran_args take the place of FFLAGS, many of which change the results.
project('baker1967', version: '1.0.0', meson_version: '>=1.3', default_options: ['fortran_args='])

fs = import('fs')
python = import('python').find_installation(pure: false)

site_packages = python.get_install_dir()
if get_option('editable')
  # The Python code stays in the clone. tools/editable.py says how it is found there.
  built_root = '_baker1967_editable'
  install_data('tools/editable.py', rename: '__init__.py', install_dir: site_packages / built_root,
               install_tag: 'python-runtime')
  # In ASCII, since Python may read a .pth file in any encoding.
  print_hook = 'import sys; print("import {0}; {0}.install({1!a})".format(*sys.argv[1:]))'
  configure_file(
    output: 'baker1967-editable.pth',
    command: [python, '-c', print_hook, built_root, meson.project_source_root()],
    capture: true,
    install_dir: site_packages,
    install_tag: 'python-runtime',
  )
else
  built_root = ''
  foreach package : ['golden', 'harness', 'legacy_fortran', 'pyport']
    install_subdir(package, install_dir: site_packages)
  endforeach
endif

# Everything but the compiled Fortran works without it, so a missing part is no error.
wanted = get_option('fortran')
has_f90wrap = 'import importlib.util as it; raise SystemExit(not it.find_spec("f90wrap"))'
if wanted.disabled()
  why_not = 'it was turned off'
elif not add_languages('fortran', native: false, required: false)
  why_not = 'no working Fortran compiler was found'
elif meson.get_compiler('fortran').get_id() != 'gcc'
  why_not = ('the Fortran compiler was ' + meson.get_compiler('fortran').get_id()
             + ', and the port is held to the last bits of gfortran')
elif not add_languages('c', native: false, required: false)
  why_not = 'no working C compiler was found'
elif not meson.get_compiler('c').has_header(
  'Python.h', dependencies: python.dependency(required: false),
)
  why_not = 'the headers of Python were missing (Linux systems pack them as python3-dev or python3-devel)'
elif run_command(python, '-c', has_f90wrap, check: false).returncode() != 0
  why_not = 'f90wrap was not among the build tools'
else
  why_not = ''
endif

compiled = []
if why_not == ''
  if get_option('fortran_args') != []
    error('Flags for gfortran can change the results: unset FFLAGS, and give no -Dfortran_args.')
  endif
  subdir('legacy_fortran')
elif wanted.enabled()
  error('The Fortran cannot be built: ' + why_not + '.')
else
  warning('Going on without the compiled Fortran: ' + why_not + '.')
  reason = configuration_data({'why_not': why_not})
  configure_file(
    input: 'legacy_fortran/why_not_built.py.in',
    output: '_why_not_built.py',
    configuration: reason,
    install_dir: site_packages / built_root / 'legacy_fortran',
    install_tag: 'python-runtime',
  )
endif

# `meson test`. This copy of the import hook joins the clone's Python to this folder's Fortran.
hook = fs.copyfile('tools/editable.py')
harness = [
  '-B', '-P', '-c',
  'import editable, sys; editable.install(sys.argv.pop(1)); import harness.__main__',
  meson.project_source_root(),
]
checks = {'verify': ['verify', '--all']}
if not wanted.disabled()
  # verify passes on the port alone, so this one fails where the Fortran is missing.
  checks += {'fortran': ['run', '4', 'program4-table1', '--engine', 'fortran']}
endif
foreach name, words : checks
  test(name, python, args: harness + words, depends: [hook, compiled], timeout: 300,
       env: {'PYTHONPATH': meson.project_build_root()})
endforeach
