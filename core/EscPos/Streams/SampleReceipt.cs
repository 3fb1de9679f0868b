using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>A receipt for trying things out, set to the profile's width. It says that it is not a sale.</summary>
internal static class SampleReceipt
{
    public static byte[] For(Profile model)
    {
        const string Link = "VirtualPrinter sample receipt";
        var columns = model.WidthDots / model.Fonts[0].Width;
        string If(string command, string bytes) => model.Has(CommandTable.Find(command)!) ? bytes : "";
        string Line(string item, string price, int scale = 1) =>
            item.PadRight(Math.Max(0, (columns / scale) - price.Length)) + price + "\n";
        string Qr(string body) => $"\u001D(k{(char)(body.Length + 1)}\01{body}";
        var rule = new string('-', columns) + "\n";
        return Encoding.Latin1.GetBytes(
            string.Concat(
                "\e@",
                If("ESC a", "\ea\u0001"),
                "\e!0SAMPLE CAFE\n\e!\0Not a sale\n\n",
                If("ESC a", "\ea\0"),
                rule,
                Line("2 x Flat white", "7.00"),
                Line("1 x Almond croissant", "3.20"),
                Line("1 x Orange juice", "2.30"),
                rule,
                "\e!0",
                Line("TOTAL", "12.50", 2),
                "\e!\0",
                Line("Cash", "20.00"),
                Line("Change", "7.50"),
                "\n",
                If("ESC a", "\ea\u0001"),
                If("GS ( k", Qr("C\u0005") + Qr("P0" + Link) + Qr("Q0") + "\n"),
                "Thank you\n\n\n",
                If("GS V", "\u001DV\u0001")
            )
        );
    }
}
