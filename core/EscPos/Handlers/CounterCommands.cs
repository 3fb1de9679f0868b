using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The byte after GS C.</summary>
internal enum CounterFunction
{
    PrintMode = '0',
    CountModeA = '1',
    SetValue = '2',
    CountModeB = ';',
}

/// <summary>The serial number counter that tickets print with GS c.</summary>
internal static class CounterCommands
{
    private const int MostDigits = 5;

    private enum Padding
    {
        SpacesLeft,
        ZerosLeft,
        SpacesRight,
    }

    public static void Configure(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var function = (CounterFunction)command[2];
        var parameters = command[3..];
        var counter = printer.Settings.Counter ?? new();
        var changed = function switch
        {
            CounterFunction.PrintMode => WithPrintMode(counter, digits: parameters[0], (Padding)parameters.Choice(1)),
            CounterFunction.CountModeA => counter with
            {
                First = parameters.Word(0),
                Last = parameters.Word(2),
                Step = parameters[4],
                Repeat = parameters[5],
                Printed = 0,
            },
            CounterFunction.SetValue => counter with { Value = parameters.Word(0), Printed = 0 },
            CounterFunction.CountModeB => WithFields(counter, Encoding.ASCII.GetString(parameters)),
            _ => null,
        };
        if (printer.Require(changed is not null, (int)function))
            printer.Settings = printer.Settings with { Counter = changed };
    }

    public static void Print(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        var counter = printer.Settings.Counter ?? new();
        var isInRange = counter.Value >= Math.Min(counter.First, counter.Last) && counter.Value <= Math.Max(counter.First, counter.Last);
        var value = isInRange ? counter.Value : counter.First;
        var (offset, length) = printer.Source;
        printer.FillLine();
        printer.Draw(new PrintText([.. Format(counter, value).Select(digit => new Character(digit, offset, (byte)length, Wide: false))]));
        printer.Settings = printer.Settings with { Counter = AfterPrinting(counter, value) };
    }

    private static string Format(SerialCounter counter, int value)
    {
        var shown = counter.Digits == 0 ? value : value % (int)Math.Pow(10, counter.Digits);
        var digits = shown.ToString();
        return (Padding)counter.Padding switch
        {
            Padding.SpacesRight => digits.PadRight(counter.Digits),
            Padding.ZerosLeft => digits.PadLeft(counter.Digits, '0'),
            _ => digits.PadLeft(counter.Digits),
        };
    }

    private static SerialCounter AfterPrinting(SerialCounter counter, int value)
    {
        var printed = counter.Printed + 1;
        if (counter.Repeat > 0 && printed >= counter.Repeat)
            return counter with { Value = value + (counter.Step * Math.Sign(counter.Last - counter.First)), Printed = 0 };
        return counter with { Value = value, Printed = printed };
    }

    private static SerialCounter? WithPrintMode(SerialCounter counter, int digits, Padding padding) =>
        digits <= MostDigits && padding <= Padding.SpacesRight ? counter with { Digits = digits, Padding = (int)padding } : null;

    private static SerialCounter? WithFields(SerialCounter counter, string fields)
    {
        if (fields.Split(';') is not [var first, var last, var step, var repeat, var value, ""])
            return null;
        return counter with
        {
            First = NumberOr(first, counter.First),
            Last = NumberOr(last, counter.Last),
            Step = NumberOr(step, counter.Step),
            Repeat = NumberOr(repeat, counter.Repeat),
            Value = NumberOr(value, counter.Value),
            Printed = 0,
        };
    }

    private static int NumberOr(string digits, int old) => ushort.TryParse(digits, out var value) ? value : old;
}
