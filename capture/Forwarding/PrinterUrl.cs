namespace VirtualPrinter.Capture;

/// <summary>Where a printer is: <c>tcp://HOST:PORT</c>, or <c>serial://PORT?baud=9600&amp;flow=rts-cts</c>.</summary>
internal sealed record PrinterUrl(string Text, string Name, int Port, LineSettings? Line)
{
    public static PrinterUrl Parse(string text, string what)
    {
        InputException Bad(string why) =>
            new($"{what}: \"{text}\" {why}. Write tcp://HOST:PORT or serial://PORT, with ?baud=19200 if needed.");
        if (text.StartsWith("serial:", StringComparison.OrdinalIgnoreCase))
        {
            var parts = text["serial:".Length..].Split('?', 2);
            var name = parts[0].StartsWith("//", StringComparison.Ordinal) ? parts[0][2..] : parts[0];
            var options = System.Web.HttpUtility.ParseQueryString(parts.ElementAtOrDefault(1) ?? "");
            if (options.AllKeys.Except(["baud", "parity", "dataBits", "stopBits", "flow"]).Any())
                throw Bad("has an option other than baud, parity, dataBits, stopBits and flow");
            int Number(string key, int usual) =>
                options[key] is not { } value ? usual
                : int.TryParse(value, out var number) ? number
                : throw Bad($"has a {key} that is not a number");
            var line = new PrinterConfig
            {
                Baud = Number("baud", 9600),
                DataBits = Number("dataBits", 8),
                StopBits = Number("stopBits", 1),
                Parity = options["parity"] ?? "none",
                Flow = options["flow"] ?? "rts-cts",
            };
            return name.Length > 0
                ? new(text, name.StartsWith("dev/", StringComparison.Ordinal) ? "/" + name : name, 0, line.Line())
                : throw Bad("names no port");
        }

        return
            Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "tcp://" + text, UriKind.Absolute, out var url)
            && url is { Scheme: "tcp", AbsolutePath: "/" or "", Host.Length: > 0 }
            ? new(text, url.DnsSafeHost, url.Port > 0 ? url.Port : 9100, null)
            : throw Bad("is not a printer's address");
    }
}
