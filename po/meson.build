# po/update keeps the catalogues current. Reconfigure the build after a change to LINGUAS.
translations = i18n.gettext('isoline')
