unit_tests += ['core/base', 'core/record', 'core/review']
