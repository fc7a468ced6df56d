unit_tests += ['text/aecg-results']
fuzz_targets += ['text/aecg', 'text/text']
