subdir('bench')
subdir('fit-waves')
subdir('train')
