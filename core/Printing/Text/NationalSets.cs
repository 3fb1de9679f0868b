namespace VirtualPrinter.Printing;

/// <summary>The ASCII positions that ESC R replaces.</summary>
internal static class NationalSets
{
    public const int Last = 17;
    private const string Positions = "#$@[\\]^`{|}~%";

    private static readonly (string Name, string Characters)[] Sets =
    [
        ("USA", Positions),
        ("France", "#$à°ç§^`éùè¨%"),
        ("Germany", "#$§ÄÖÜ^`äöüß%"),
        ("UK", "£$@[\\]^`{|}~%"),
        ("Denmark I", "#$@ÆØÅ^`æøå~%"),
        ("Sweden", "#¤ÉÄÖÅÜéäöåü%"),
        ("Italy", "#$@°\\é^ùàòèì%"),
        ("Spain I", "₧$@¡Ñ¿^`¨ñ}~%"),
        ("Japan", "#$@[¥]^`{|}~%"),
        ("Norway", "#¤ÉÆØÅÜéæøåü%"),
        ("Denmark II", "#$ÉÆØÅÜéæøåü%"),
        ("Spain II", "#$á¡Ñ¿é`íñóú%"),
        ("Latin America", "#$á¡Ñ¿éüíñóú%"),
        ("Korea", "#$@[₩]^`{|}~%"),
        ("Slovenia and Croatia", "#$ŽŠĐĆČžšđćč%"),
        ("China", "#¥@[\\]^`{|}~%"),
        ("Vietnam", "₫$@[\\]^`{|}~%"),
        ("Arabia", "#$@[\\]^`{|}~٪"),
    ];

    public static string Name(int set) => Sets[set].Name;

    /// <summary>What stands in those positions, or null if it is ASCII. The Maltese page is such a set in itself.</summary>
    public static string? InForce(int set, string codePage)
    {
        if (codePage == "cp3041")
            return "#$@ġżħ^ċĠŻĦĊ%";
        return set == 0 ? null : Sets[set].Characters;
    }

    public static char Map(string? characters, byte code) =>
        characters is not null && Positions.IndexOf((char)code) is >= 0 and var at ? characters[at] : (char)code;
}
