namespace VirtualPrinter.Capture;

/// <summary>The lights on a printer's panel.</summary>
internal static class Lights
{
    /// <summary>Each light as on, off, blink or fast-blink, after the manuals' tables.</summary>
    public static Dictionary<string, string> Of(Profile model, DeviceState state) => model.Quirks.BasicLights ? Basic(state) : Usual(state);

    private static Dictionary<string, string> Basic(DeviceState state) =>
        new()
        {
            ["power"] = "on",
            ["fault"] = state.Error != ErrorState.None ? "blink" : "off",
            ["paper"] = state.Paper == PaperState.Out ? "on" : "off",
        };

    private static Dictionary<string, string> Usual(DeviceState state) =>
        new()
        {
            ["power"] = "on",
            ["error"] = state.Error switch
            {
                ErrorState.Overheat => "blink",
                ErrorState.None when state.CoverOpen || state.StoppedByPaper => "on",
                ErrorState.None => "off",
                _ => "fast-blink",
            },
            ["paper"] = state.Paper switch
            {
                PaperState.Out => "on",
                PaperState.NearEnd => "blink",
                _ => "off",
            },
        };
}
