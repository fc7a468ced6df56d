"""Steps of the reader's work that several window tests take."""


def set_field(window, label, text):
    window.click(label, "text box")
    window.key("ctrl+a")
    window.type(text)
    window.key("Return")


def export_to(window, path, shortcut="ctrl+e"):
    window.key(shortcut)
    window.find(r".*(exact voltages|rms)")
    window.click("Export…", "button")
    window.choose_file("Export To", path)
    window.wait(path.exists, "the export")
