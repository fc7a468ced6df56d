translations = i18n.gettext('isoline')
