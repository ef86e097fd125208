catalogue: true
pulsars: J0023+0923
