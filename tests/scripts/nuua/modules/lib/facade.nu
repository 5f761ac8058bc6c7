export use register from "registry"
