use register from "registry"

export plugin_id := register("plugin")
