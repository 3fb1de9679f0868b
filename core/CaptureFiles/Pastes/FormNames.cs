namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>What <c>--as</c> takes.</summary>
internal static class FormNames
{
    public const string Binary = "binary";
    public const string Hex = "hex";
    public const string Decimal = "decimal";
    public const string Octal = "octal";
    public const string Bits = "bits";
    public const string Words = "words";
    public const string Characters = "characters";
    public const string Code = "code";
    public const string Escapes = "escapes";
    public const string Base64 = "base64";
    public const string Names = "names";
    public const string Manual = "manual";
    public const string Caret = "caret";
    public const string Url = "url";

    public static IReadOnlyList<string> All { get; } =
    [Binary, Hex, Decimal, Octal, Bits, Words, Characters, Code, Escapes, Base64, Names, Manual, Caret, Url];
}
