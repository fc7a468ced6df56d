subdir('bench')
subdir('fit-af')
subdir('fit-waves')
subdir('train')
