using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>A word of a line, folded, and where it stands. Each CJK character and each currency sign is a word.</summary>
internal readonly record struct Word(string Text, int Start, int End);

/// <summary>A word or phrase from the keyword files, with what every language means by it.</summary>
internal sealed class Keyword
{
    public LineRole Roles { get; set; }

    /// <summary>From 1, if it names a month.</summary>
    public int Month { get; set; }

    /// <summary>The orders of a date's parts in the languages that have it.</summary>
    public LineRole DateOrders { get; set; }

    /// <summary>The longer phrases, by their next word.</summary>
    public Dictionary<string, Keyword> Next { get; } = [];
}

/// <summary>A keyword in a line, or a word that is none.</summary>
internal readonly record struct Term(Keyword? Keyword, int Start, int End)
{
    public LineRole Roles => Keyword?.Roles ?? LineRole.None;

    public bool Is(LineRole any) => (Roles & any) != 0;
}

/// <summary>The keyword files of all languages, as one vocabulary.</summary>
internal static class Keywords
{
    private const string Folder = "keywords/";
    private const int HashDigits = 8;
    private const char FirstCjk = '\u2E80';

    private static readonly string[] Files = ReadFiles();
    private static readonly Keyword Root = Load();

    /// <summary>Changes whenever a keyword file does.</summary>
    public static string Hash { get; } =
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(Files))))[..HashDigits];

    /// <summary>The words of a <see cref="PlainLine"/>'s text, taking the longest keyword at each.</summary>
    public static List<Term> In(string text)
    {
        var words = WordsOf(text);
        List<Term> terms = new(words.Count);
        for (var first = 0; first < words.Count; first++)
        {
            var start = words[first].Start;
            var term = new Term(null, start, words[first].End);
            var phrase = Root;
            for (var last = first; last < words.Count && phrase.Next.TryGetValue(words[last].Text, out phrase); last++)
            {
                if (phrase.Roles != LineRole.None)
                {
                    term = new(phrase, start, words[last].End);
                    first = last;
                }

                if (last + 1 < words.Count && text.AsSpan(words[last].End..words[last + 1].Start).ContainsAnyInRange('0', '9'))
                    break;
            }

            terms.Add(term);
        }

        return terms;
    }

    private static List<Word> WordsOf(string text)
    {
        List<Word> words = [];
        var folded = new StringBuilder();
        for (var at = 0; at < text.Length;)
        {
            var start = at;
            if (text[at] is '#' or '№' || PlainLine.IsCurrencySign(text[at]))
                folded.Append(text[at++]);
            else if (!char.IsLetter(text[at]))
                at++;
            else if (text[at] >= FirstCjk)
                at = AppendCjk(folded, text, at);
            else
                at = AppendWord(folded, text, at);
            if (folded.Length > 0)
                words.Add(new(folded.ToString(), start, at));
            folded.Clear();
        }

        return words;
    }

    private static int AppendCjk(StringBuilder folded, string text, int at)
    {
        if (text[at] is >= '\uFF66' and <= '\uFF9D')
            return Folding.AppendSingle(folded, text, at);
        folded.Append(text[at]);
        return at + 1;
    }

    private static int AppendWord(StringBuilder folded, string text, int at)
    {
        for (; at < text.Length && text[at] < FirstCjk && (char.IsLetter(text[at]) || Folding.IsAccent(text[at])); at++)
            Folding.Append(folded, text[at]);
        return at;
    }

    private static string[] ReadFiles()
    {
        var assembly = typeof(Keywords).Assembly;
        var names = assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal));
        return [.. names.Order(StringComparer.Ordinal).Select(Read)];

        string Read(string name)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd().ReplaceLineEndings("\n");
        }
    }

    private static Keyword Load()
    {
        var root = new Keyword();
        foreach (var file in Files)
        {
            var dateOrder = LineRole.DayFirst | LineRole.MonthFirst | LineRole.YearFirst;
            foreach (var line in file.Split('\n').Where(line => line is not ("" or ['#', ..])))
            {
                var parts = line.Split(':', 2, StringSplitOptions.TrimEntries);
                if (parts[0] == "Dates")
                    dateOrder = Enum.Parse<LineRole>(parts[1]);
                else
                    AddRow(root, Enum.Parse<LineRole>(parts[0]), parts[1].Split(','), dateOrder);
            }
        }

        return root;
    }

    private static void AddRow(Keyword root, LineRole role, string[] entries, LineRole dateOrder)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            foreach (var spelling in entries[i].Split('|'))
            {
                var keyword = root;
                foreach (var word in WordsOf(spelling))
                {
                    keyword.Next.TryAdd(word.Text, new());
                    keyword = keyword.Next[word.Text];
                }

                keyword.Roles |= role;
                keyword.DateOrders |= dateOrder;
                if (role == LineRole.Month)
                    keyword.Month = i + 1;
            }
        }
    }
}
