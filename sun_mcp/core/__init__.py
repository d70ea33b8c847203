"""The calculations: arrays in, arrays out. An instant is float seconds since 1970, UTC."""
