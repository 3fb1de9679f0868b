namespace VirtualPrinter.Printing;

/// <summary>The functions of GS ( L that put graphics in the print buffer and print them from it.</summary>
internal static class GraphicsBuffer
{
    // a bx by c xL xH yL yH d1 ... dk
    public static void Store(Interpreter printer, ReadOnlySpan<byte> data, GraphicsFormat format)
    {
        printer.Did(Effect.Print);
        var scaleX = data[1];
        var scaleY = data[2];
        var colour = data[3];
        var dots = data[GraphicsFormat.Header..];
        if (!printer.Require(scaleX is 1 or 2, scaleX) || !printer.Require(scaleY is 1 or 2, scaleY))
            return;
        if (!format.RequireData(printer, needed: format.PlaneBytes, present: dots.Length))
            return;
        format.Keep(printer, Slots.GraphicsBuffer, colour, dots, (scaleX, scaleY));
        var place = printer.InPageMode ? "on the page" : "in the print buffer";
        printer.Explain($"Put graphics of {format.Width * scaleX} x {format.Height * scaleY} dots {place}");

        // On a page the graphics take their place at once; FF prints them with the rest.
        if (printer.InPageMode)
            Draw(printer);
    }

    public static void Print(Interpreter printer)
    {
        if (printer.InPageMode)
            printer.Explain($"Print the graphics buffer; on a page, graphics wait for FF");
        else
            printer.Explain($"Print the graphics in the buffer");
        Draw(printer);
    }

    private static void Draw(Interpreter printer)
    {
        var black = printer.Recall(Slots.GraphicsBuffer);
        var red = printer.Recall(Slots.GraphicsBuffer + Slots.Red);
        if ((black ?? red) is not { } either)
        {
            if (!printer.InPageMode)
                printer.Report(Problem.NothingStored, "GS ( L prints the graphics buffer, which is empty.");
            return;
        }

        var scale = either.ImageScale;
        printer.BeginBlock(either.ImageHeight * scale.Y);
        if (printer.Paper is not null)
            printer.Draw(new PrintImage(black?.Image ?? new(0, 0), scale.X, scale.Y) { RedDots = red?.Image, KeepsPagePosition = true });
        printer.Forget(Slots.GraphicsBuffer);
    }
}
