package device

// Retreat interpolates between the centre and an earlier feasible point, where the models find no way to the constraints.
const Retreat Device = "retreat"
