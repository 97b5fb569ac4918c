package device

// Survey measures each variable by itself before and while a random function is averaged.
const Survey Device = "survey"
