unit_tests += ['binary/records']
fuzz_targets += ['binary/audio', 'binary/edf', 'binary/ishne', 'binary/wfdb']
