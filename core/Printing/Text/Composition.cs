using System.Globalization;
using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>Unicode's normal form C. Without ICU, which the program does not load, <c>string.Normalize</c> cannot give it.</summary>
internal sealed class Composition
{
    // Hangul syllables are composed by arithmetic, from a leading consonant, a vowel and perhaps a trailing consonant.
    private const int FirstSyllable = 0xAC00;
    private const int FirstLead = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTrail = 0x11A7;
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Trails = 28;

    private static readonly Lazy<Composition> Tables = new(() => new());

    private readonly Dictionary<int, int> combiningClasses = [];
    private readonly Dictionary<int, int[]> parts = [];
    private readonly Dictionary<(int, int), int> composites = [];

    private Composition()
    {
        static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        using var table = new StreamReader(typeof(Composition).Assembly.GetManifestResourceStream("composition")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split(' ') is not [not "#" and var character, var sign, .. var rest])
                continue;
            var values = Array.ConvertAll(rest, Hex);
            if (sign == "^")
                combiningClasses[Hex(character)] = values[0];
            else
                parts[Hex(character)] = values;
            if (sign == "=")
                composites[(values[0], values[1])] = Hex(character);
        }
    }

    public static string Nfc(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        List<int> decomposed = [];
        foreach (var rune in text.EnumerateRunes())
            Tables.Value.AddDecomposed(decomposed, rune.Value);
        return string.Concat(Tables.Value.Compose(decomposed).Select(char.ConvertFromUtf32));
    }

    private int ClassOf(int character) => combiningClasses.GetValueOrDefault(character);

    /// <summary>Keeps each run of marks in the order of their classes.</summary>
    private void AddDecomposed(List<int> text, int character)
    {
        if (parts.TryGetValue(character, out var pieces))
        {
            foreach (var piece in pieces)
                AddDecomposed(text, piece);
            return;
        }

        var ownClass = ClassOf(character);
        var at = text.Count;
        while (ownClass > 0 && at > 0 && ClassOf(text[at - 1]) > ownClass)
            at--;
        text.Insert(at, character);
    }

    private List<int> Compose(List<int> decomposed)
    {
        List<int> text = [];
        var starter = -1;
        foreach (var character in decomposed)
        {
            var reachesStarter = starter >= 0 && (starter == text.Count - 1 || ClassOf(text[^1]) < ClassOf(character));
            if (reachesStarter && CompositeOf(text[starter], character) is { } composite)
            {
                text[starter] = composite;
                continue;
            }

            if (ClassOf(character) == 0)
                starter = text.Count;
            text.Add(character);
        }

        return text;
    }

    private int? CompositeOf(int first, int second)
    {
        if (first - FirstLead is >= 0 and < Leads && second - FirstVowel is >= 0 and < Vowels)
            return FirstSyllable + ((((first - FirstLead) * Vowels) + second - FirstVowel) * Trails);
        var syllable = first - FirstSyllable;
        if (syllable is >= 0 and < Leads * Vowels * Trails && syllable % Trails == 0 && second - NoTrail is > 0 and < Trails)
            return first + second - NoTrail;
        return composites.TryGetValue((first, second), out var composite) ? composite : null;
    }
}
