namespace VirtualPrinter.Printing;

/// <summary>
/// What a self-test says below its title, in any language. A job can ask for one and must read the same after an upgrade,
/// so it does not name the program's version.
/// </summary>
internal static class SelfTestText
{
    public static string Of(Profile model, IEnumerable<FontCell> fonts, IEnumerable<string> interfaces)
    {
        string[] lines =
        [
            $"Model: {model.Name}",
            "Software: VirtualPrinter",
            $"Paper: {model.WidthDots} dots, {model.Dpi} dpi",
            $"Fonts: {string.Join(", ", fonts.Select(font => $"{font.Width}x{font.Height}").DefaultIfEmpty("none"))}",
            $"Text: {(model.MultiByteAtStart ? model.MultiByte : model.CodePage)}",
            .. interfaces.Select(port => $"Interface: {port}"),
            "",
            string.Concat(Enumerable.Range(32, 95).Select(code => (char)code)),
            "",
            "*** Completed ***\n\n",
        ];
        return string.Join('\n', lines);
    }
}
