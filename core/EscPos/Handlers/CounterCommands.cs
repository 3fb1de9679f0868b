using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The serial number counter that tickets print with GS c.</summary>
internal static class CounterCommands
{
    public static void Configure(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var now = p.Settings.Counter ?? new();
        var next = (char)c[2] switch
        {
            '0' when c[3] <= 5 && c.Choice(4) <= 2 => now with { Digits = c[3], Padding = c.Choice(4) },
            '1' => now with { First = c.Word(3), Last = c.Word(5), Step = c[7], Repeat = c[8], Printed = 0 },
            '2' => now with { Value = c.Word(3), Printed = 0 },
            ';' when Encoding.ASCII.GetString(c[3..]).Split(';') is [var first, var last, var step, var repeat, var value, ""] => now with
            {
                First = Or(first, now.First),
                Last = Or(last, now.Last),
                Step = Or(step, now.Step),
                Repeat = Or(repeat, now.Repeat),
                Value = Or(value, now.Value),
                Printed = 0,
            },
            _ => null,
        };
        if (p.Require(next is not null, c[2]))
            p.Settings = p.Settings with { Counter = next };
    }

    public static void Print(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        var n = p.Settings.Counter ?? new();
        var value = n.Value < Math.Min(n.First, n.Last) || n.Value > Math.Max(n.First, n.Last) ? n.First : n.Value;
        var digits = n.Digits == 0 ? value.ToString() : (value % (int)Math.Pow(10, n.Digits)).ToString();
        digits = n.Padding == 2 ? digits.PadRight(n.Digits) : digits.PadLeft(n.Digits, n.Padding == 1 ? '0' : ' ');
        p.FillLine();
        p.Draw(new PrintText([.. digits.Select(digit => new Character(digit, p.Source.Offset, (byte)p.Source.Length, false))]));
        var advances = n.Repeat > 0 && n.Printed + 1 >= n.Repeat;
        p.Settings = p.Settings with
        {
            Counter = n with
            {
                Value = value + (advances ? n.Step * Math.Sign(n.Last - n.First) : 0),
                Printed = advances ? 0 : n.Printed + 1,
            },
        };
    }

    private static int Or(string digits, int old) => ushort.TryParse(digits, out var value) ? value : old;
}
