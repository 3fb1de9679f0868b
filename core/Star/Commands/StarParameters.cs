namespace VirtualPrinter.Star;

/// <summary>The ways in which Star writes a parameter.</summary>
internal static class StarParameters
{
    private const int MostDigits = 9;

    /// <summary>Small values may be sent as numbers or as hexadecimal digits.</summary>
    public static int Digit(this byte parameter) =>
        parameter switch
        {
            >= (byte)'0' and <= (byte)'9' => parameter - '0',
            >= (byte)'A' and <= (byte)'F' => parameter - 'A' + 10,
            _ => parameter,
        };

    /// <summary>Raster mode's decimal digits, which end in NUL. Null if they are anything else.</summary>
    public static int? Number(this ReadOnlySpan<byte> field)
    {
        if (field is not [.. var digits, ControlCodes.Nul] || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
            return null;
        digits = digits.TrimStart((byte)'0');
        if (digits.Length > MostDigits)
            return null;
        var number = 0;
        foreach (var digit in digits)
            number = (number * 10) + digit - '0';
        return number;
    }

    public static string OnOrOff(this bool value) => value ? "on" : "off";
}
