namespace VirtualPrinter.Printing;

/// <summary>What a profile must satisfy so that no stream can make it misbehave.</summary>
internal static class ProfileRules
{
    public static string? FirstFault(Profile model) => Faults(model).FirstOrDefault(fault => fault is not null);

    private static IEnumerable<string?> Faults(Profile model)
    {
        yield return Must(model.Name.Length is > 0 and <= 64 && !model.Name.Any(char.IsControl), "name", "1 to 64 characters");
        yield return Range("dpi", model.Dpi, 50, 600);
        yield return Range("dpiDown", model.RowsPerInch, 50, 600);
        yield return Range("widthDots", model.WidthDots, 96, 2048);
        yield return Range("pageHeightDots", model.PageHeightDots, 24, 16384);
        yield return Range("defaultPageHeightDots", model.DefaultPageHeightDots ?? model.PageHeightDots, 24, 16384);
        yield return Range("markPitchDots", model.MarkPitchDots, 0, model.LongestFeedDots);
        yield return Range("speedMillimetresPerSecond", model.SpeedMillimetresPerSecond, 1, 2000);
        yield return Range("unitsPerInchX", model.UnitsPerInchX, 1, 1440);
        yield return Range("unitsPerInchY", model.UnitsPerInchY, 1, 1440);
        yield return Range("lineSpacingDots", model.LineSpacingDots, 0, 255);
        yield return Range("defaultSpacingDots", model.DefaultSpacingDots, 0, 255);
        yield return Must(model.Fonts.Count is >= 1 and <= 3 && !model.Fonts.Contains(null), "fonts", "a list of 1 to 3 cells");
        foreach (var (i, font) in model.Fonts.Index())
            yield return Range($"fonts[{i}].width", font.Width, 8, 24)
                ?? Range($"fonts[{i}].height", font.Height, 15, 32)
                ?? Range($"fonts[{i}].baseline", font.Baseline, 12, font.Height);

        yield return Range("barcodes.heightDots", model.Barcodes.HeightDots, 1, 255);
        yield return Range("barcodes.narrowestDots", model.Barcodes.NarrowestDots, 1, 6);
        yield return Range("barcodes.widestDots", model.Barcodes.WidestDots, model.Barcodes.NarrowestDots, 6);
        yield return Range("barcodes.moduleDots", model.Barcodes.ModuleDots, model.Barcodes.NarrowestDots, model.Barcodes.WidestDots);
        yield return Range("memory.nvBytes", model.Memory.NvBytes, 0, 8 << 20);
        yield return Range("memory.nvWidthBytes", model.Memory.NvWidthBytes, 0, 1023);
        yield return Range("memory.nvHeightBytes", model.Memory.NvHeightBytes, 0, 1023);
        yield return Range("quirks.printModeMask", model.Quirks.PrintModeMask, 0, 255);
        yield return Range("quirks.lastNationalSet", model.Quirks.LastNationalSet, 0, NationalSets.Last);
        yield return Range("quirks.eightDotImageScale", model.Quirks.EightDotImageScale, 1, 3);
        yield return Range("quirks.startFont", model.Quirks.StartFont, 0, model.Fonts.Count - 1);
        yield return Range("quirks.rowsPerPin", model.Quirks.RowsPerPin ?? 1, 1, 3);

        const string Page = "a single-byte page that `vprinter profiles --code-pages` lists";
        yield return Must(CodePages.IsSingleByte(model.CodePage), "codePage", Page);
        yield return Must(CodePages.IsMultiByte(model.MultiByte), "multiByte", "gbk, big5, shift-jis, euc-kr or utf-8");
        foreach (var (number, name) in model.CodePages)
            yield return Must(
                number is >= 0 and <= 255 && name is not null && CodePages.IsSingleByte(name),
                $"codePages.{number}",
                Page
            );
        foreach (var (i, entry) in model.Commands.Index())
            yield return Must(
                entry is not null && model.NamedBy(entry).Any(),
                $"commands[{i}]",
                $"a command or a group, which \"{entry}\" is not"
            );
        foreach (var (name, length) in model.Lengths)
            yield return model.Language.FixedLength(name) is { } least
                ? Range($"lengths.{name}", length, least, 64)
                : Must(false, $"lengths.{name}", "a command of fixed length");
        foreach (var (number, value) in model.Identity)
            yield return number <= 3
                ? Must(value is [_, _] && value.All(char.IsAsciiHexDigit), $"identity.{number}", "two hex digits")
                : Plain($"identity.{number}", value);
        foreach (var (item, value) in model.Setup)
            yield return Plain($"setup.{item}", value);
        if (model.Status is { } status)
            yield return Range("status.frameBytes", status.FrameBytes, StatusHabits.FewestFrameBytes, StatusHabits.MostFrameBytes)
                ?? Range("status.frameVersion", status.FrameVersion, 0, 15)
                ?? Range("status.lastByte", status.LastByte, 0, 14)
                ?? Must(Enum.IsDefined(status.Greeting), "status.greeting", "never, toSilentHosts or always")
                ?? Range("status.portFrames", status.PortFrames, 1, 2)
                ?? Plain("status.model", status.Model);
    }

    private static string? Plain(string field, string? value) =>
        Must(value is { Length: <= 80 } && value.All(c => c is >= ' ' and <= '~'), field, "up to 80 ASCII characters");

    private static string? Range(string field, int value, int least, int most) =>
        Must(value >= least && value <= most, field, $"from {least} to {most}, not {value}");

    private static string? Must(bool holds, string field, string what) => holds ? null : $"\"{field}\" must be {what}";
}
