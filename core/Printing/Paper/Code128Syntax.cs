using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>Code 128 data as GS k spells it, turned into symbol values.</summary>
/// <param name="ValidBytes">Where the printer abandons the command; the data's length if it does not.</param>
/// <param name="Values">The start character and the data characters, without check and stop.</param>
/// <param name="Text">What is printed under the bars.</param>
internal sealed record Code128Syntax(int ValidBytes, List<int> Values, string Text)
{
    public const int Fnc1 = 102;
    private const int Shift = 98;
    private const int StartA = 103;

    public static Code128Syntax Parse(ReadOnlySpan<byte> data)
    {
        if (data is not [(byte)'{', >= (byte)'A' and <= (byte)'C', ..])
            return new(0, [], "");
        var set = (char)data[1];
        var shifted = false;
        var at = 2;
        var values = new List<int> { StartA + set - 'A' };
        var text = new StringBuilder();
        while (at < data.Length)
        {
            var escaped = data[at] == '{';
            if (escaped && at + 1 == data.Length)
                break;
            var next = (char)data[escaped ? at + 1 : at];
            var isControl = escaped && next != '{';
            if (isControl && shifted)
                break;
            var setInForce = shifted ? OtherSet(set) : set;
            var value = isControl ? ControlValue(set, next) : CharacterValue(setInForce, next);
            if (value < 0)
                break;
            at += escaped ? 2 : 1;
            shifted = isControl && next == 'S';
            if (isControl && next == set)
                continue;
            values.Add(value);
            if (!isControl)
                text.Append(Readable(set, next));
            else if (next is 'A' or 'B' or 'C')
                set = next;
            else if (!shifted)
                text.Append(' ');
        }

        return new(at, values, text.ToString());
    }

    private static char OtherSet(char set) => set == 'A' ? 'B' : 'A';

    private static string Readable(char set, char character)
    {
        if (set == 'C')
            return ((int)character).ToString("00");
        return char.IsControl(character) ? " " : character.ToString();
    }

    private static int CharacterValue(char set, char character) =>
        (set, (int)character) switch
        {
            ('A', < 32) => character + 64,
            ('A', < 96) or ('B', >= 32 and < 128) => character - 32,
            ('C', < 100) => character,
            _ => -1,
        };

    private static int ControlValue(char set, char control) =>
        (control, set) switch
        {
            ('A', _) or ('4', 'A') => 101,
            ('B', _) or ('4', 'B') => 100,
            ('C', _) => 99,
            ('1', _) => Fnc1,
            ('S', not 'C') => Shift,
            ('2', not 'C') => 97,
            ('3', not 'C') => 96,
            _ => -1,
        };
}
