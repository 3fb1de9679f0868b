using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>A supermarket's receipts of about 1 kB, which repeat far less than a café's and so compress worse.</summary>
internal static class Groceries
{
    private const int Goods = 20_000;
    private const int Columns = 42;
    private const byte Cp866Table = 17;

    private static readonly Encoding Cp866 = CodePagesEncodingProvider.Instance.GetEncoding(866)!;

    public static byte[] Latin(int number) => Encoding.ASCII.GetBytes("\e@" + Text(number, "bcdfghklmnprstvz", "aeiou"));

    /// <summary>Its text is not its bytes over again, so the two share less.</summary>
    public static byte[] Cyrillic(int number) =>
        [0x1B, 0x40, 0x1B, 0x74, Cp866Table, .. Cp866.GetBytes(Text(number, "бвгдзклмнпрстфхш", "аеиоу"))];

    private static string Text(int number, string consonants, string vowels)
    {
        var random = new Random(number);
        static string Line(string left, int cents) => left + $"{cents / 100}.{cents % 100:00}".PadLeft(Columns - left.Length) + "\n";
        var text = new StringBuilder("\ea\u0001\e!0NORTHGATE MARKET\n\e!\014 Station Road, Tel 0161 496 0317\nVAT GB 284 7719 05\n\ea\0");
        text.Append($"{Jobs.Noon.AddMinutes(3.7 * number):yyyy-MM-dd HH:mm:ss} Till {random.Next(1, 9)} No {number:0000000}\n");
        var total = 0;
        for (var line = 0; line < 13; line++)
        {
            var good = new Random(random.Next(Goods));
            string Syllable(int _) => $"{consonants[good.Next(consonants.Length)]}{vowels[good.Next(vowels.Length)]}";
            string Word() => string.Concat(Enumerable.Range(0, good.Next(2, 5)).Select(Syllable));
            var cents = good.Next(29, 2500);
            text.Append(Line($"{good.Next(1_000_000):000000} {Word().ToUpperInvariant()} {Word()} {good.Next(1, 99)}0g", cents));
            total += cents;
        }

        text.Append($"{new string('-', Columns)}\n\eE\u0001{Line("TOTAL", total)}\eE\0{Line("VAT 20% included", total / 6)}");
        text.Append($"{Line($"Card ****{random.Next(10_000):0000} auth {random.Next(1_000_000):000000}", total)}");
        text.Append($"Ref {random.NextInt64():X16}\nKeep this receipt for returns in 30 days\n");
        text.Append($"\u001Dk\u0004{random.NextInt64(10_000_000_000):0000000000}\0\n\u001DV\u0001");
        return text.ToString();
    }
}
