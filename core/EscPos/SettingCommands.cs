namespace VirtualPrinter.EscPos;

/// <summary>Spells the settings that tills commonly make once and then rely on.</summary>
internal static class SettingCommands
{
    private const byte Esc = ControlCodes.Esc;
    private const byte Fs = ControlCodes.Fs;
    private const byte Gs = ControlCodes.Gs;

    public static IEnumerable<byte[]> Of(Profile model, PrintSettings settings)
    {
        // In Bematech's command set, several of these mean something else.
        if (settings.Bematech is { IsOn: true })
            return [];
        return Characters(model, settings)
            .Concat(Styles(settings))
            .Concat(Distances(model, settings))
            .Concat(Barcodes(settings))
            .Where(command => model.Lists(command.Name))
            .Select(command => command.Bytes);
    }

    private static IEnumerable<Spelled> Characters(Profile model, PrintSettings settings)
    {
        if (model.NumberOfPage(settings.CodePage) is { } page)
            yield return new("ESC t", [Esc, (byte)'t', (byte)page]);
        yield return new("ESC R", [Esc, (byte)'R', (byte)settings.NationalSet]);
        yield return settings.MultiByteOn ? new("FS &", [Fs, (byte)'&']) : new("FS .", [Fs, (byte)'.']);
    }

    private static IEnumerable<Spelled> Styles(PrintSettings settings)
    {
        var size = ((settings.WidthScale - 1) << 4) | (settings.HeightScale - 1);
        yield return new("ESC M", [Esc, (byte)'M', (byte)settings.Font]);
        yield return new("GS !", [Gs, (byte)'!', (byte)size]);
        yield return new("ESC E", [Esc, (byte)'E', Switch(settings.Bold)]);
        yield return new("ESC G", [Esc, (byte)'G', Switch(settings.DoubleStrike)]);
        yield return new("ESC -", [Esc, (byte)'-', (byte)settings.UnderlineDots]);
        yield return new("GS B", [Gs, (byte)'B', Switch(settings.Reverse)]);
        yield return new("ESC {", [Esc, (byte)'{', Switch(settings.UpsideDown)]);
        yield return new("ESC a", [Esc, (byte)'a', (byte)settings.Justification]);
    }

    /// <summary>The printer rounds motion units down to dots, so dots are rounded up to units.</summary>
    private static IEnumerable<Spelled> Distances(Profile model, PrintSettings settings)
    {
        int Across(int dots) => (int)Math.Ceiling((double)dots * settings.UnitsPerInchX / model.Dpi);
        int Down(int dots) => (int)Math.Ceiling((double)dots * settings.UnitsPerInchY / model.RowsPerInch);
        static byte Unit(int perInch, int usual) => perInch == usual ? (byte)0 : (byte)perInch;

        var unitAcross = Unit(settings.UnitsPerInchX, model.UnitsPerInchX);
        var unitDown = Unit(settings.UnitsPerInchY, model.UnitsPerInchY);
        yield return new("GS P", [Gs, (byte)'P', unitAcross, unitDown]);
        yield return settings.LineSpacingDots == model.DefaultSpacingDots
            ? new("ESC 2", [Esc, (byte)'2'])
            : new("ESC 3", [Esc, (byte)'3', byte.CreateSaturating(Down(settings.LineSpacingDots))]);
        yield return new("ESC SP", [Esc, (byte)' ', byte.CreateSaturating(Across(settings.CharacterSpacingDots))]);
        yield return new("GS L", [Gs, (byte)'L', .. LowAndHigh(Across(settings.LeftMarginDots))]);
        yield return new("GS W", [Gs, (byte)'W', .. LowAndHigh(Across(settings.AreaWidthDots))]);
    }

    private static IEnumerable<Spelled> Barcodes(PrintSettings settings)
    {
        var textPlace = Switch(settings.BarcodeTextAbove) | (Switch(settings.BarcodeTextBelow) << 1);
        yield return new("GS h", [Gs, (byte)'h', (byte)settings.BarcodeHeightDots]);
        yield return new("GS w", [Gs, (byte)'w', (byte)settings.BarcodeModuleDots]);
        yield return new("GS H", [Gs, (byte)'H', (byte)textPlace]);
        yield return new("GS f", [Gs, (byte)'f', (byte)settings.BarcodeFont]);
    }

    private static byte Switch(bool isOn) => isOn ? (byte)1 : (byte)0;

    private static byte[] LowAndHigh(int value) => [(byte)value, (byte)(value >> 8)];

    private sealed record Spelled(string Name, byte[] Bytes);
}
