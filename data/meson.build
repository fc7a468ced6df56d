datadir = get_option('datadir')

subdir('schemas')

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)
i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('isoline-cli.bash', rename: 'isoline-cli',
  install_dir: datadir / 'bash-completion/completions',
)

install_man('isoline.1')
custom_target('isoline-cli.1',
  output: 'isoline-cli.1',
  command: [python, files('../tools/make_manual.py'), cli],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

meson.add_install_script(files('../tools/update-desktop-caches'), datadir)
