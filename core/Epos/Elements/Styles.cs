namespace VirtualPrinter.Epos;

/// <summary>The attributes that stay in force for later elements.</summary>
internal static class Styles
{
    private const int LargestScale = 8;

    private static readonly string[] Fonts = ["font_a", "font_b", "font_c", "font_d", "font_e", "special_a", "special_b"];

    public static void SetCharacters(EposInterpreter printer, Element element)
    {
        var style = printer.Settings;
        var width = Scale(element, "width", "dw") ?? style.WidthScale;
        var height = Scale(element, "height", "dh") ?? style.HeightScale;
        var isUnderlined = element.Switch("ul");
        printer.Settings = style with
        {
            Font = Font(printer, element) ?? style.Font,
            WidthScale = width,
            HeightScale = height,
            KanjiWidthScale = width,
            KanjiHeightScale = height,
            Bold = element.Switch("em") ?? style.Bold,
            Reverse = element.Switch("reverse") ?? style.Reverse,
        };
        if (isUnderlined is not null)
        {
            var dots = isUnderlined.Value ? 1 : 0;
            printer.Settings = printer.Settings with { UnderlineDots = dots, KanjiUnderlineDots = dots };
        }

        if (Colour(printer, element) is { } ink)
        {
            printer.Settings = printer.Settings with { Red = ink == Ink.Red };
            printer.IsTextBlank = ink == Ink.None;
        }

        if (element.Switch("smooth") == true)
            printer.Report(Problem.NotDrawn, "Large characters are drawn without smoothing.");
    }

    /// <summary>Alignment and turning take effect only at the start of a line.</summary>
    public static void SetPlacement(EposInterpreter printer, Element element)
    {
        var style = printer.Settings;
        var justification = (Justification?)element.Choice("align", "left", "center", "right") ?? style.Justification;
        var isTurned = element.Switch("rotate") ?? style.UpsideDown;
        if (justification == style.Justification && isTurned == style.UpsideDown)
            return;
        if (printer.AtLineStart || printer.InPageMode)
            printer.Settings = style with { Justification = justification, UpsideDown = isTurned };
        else
            printer.Report(Problem.MidLine, "align or rotate came in the middle of a line and is ignored.");
    }

    public static void SetLineSpacing(EposInterpreter printer, Element element)
    {
        if (element.Number("linespc", 0, byte.MaxValue) is not { } dots)
            return;
        if (printer.InPageMode)
            printer.Settings = printer.Settings with { PageLineSpacingDots = dots };
        else
            printer.Settings = printer.Settings with { LineSpacingDots = dots };
    }

    public static int? Font(EposInterpreter printer, Element element)
    {
        var font = element.Choice("font", Fonts);
        if (font is null || font < printer.Profile.Fonts.Count)
            return font;
        printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no {Fonts[font.Value]}; the font stays as it was.");
        return null;
    }

    public static Ink? Colour(EposInterpreter printer, Element element)
    {
        switch (element.OneOf("color", "none", "color_1", "color_2", "color_3", "color_4"))
        {
            case null:
                return null;
            case "none":
                return Ink.None;
            case "color_1":
                return Ink.Black;
            case "color_2":
                return Ink.Red;
            default:
                printer.Report(Problem.Substituted, "The third and fourth colours are drawn in black.");
                return Ink.Black;
        }
    }

    /// <summary>A number goes before the switch for double size.</summary>
    private static int? Scale(Element element, string number, string doubled) =>
        element.Number(number, 1, LargestScale)
        ?? element.Switch(doubled) switch
        {
            true => 2,
            false => 1,
            null => null,
        };
}

internal enum Ink
{
    None,
    Black,
    Red,
}
