unit_tests += ['variability/hrv', 'variability/pulse']
