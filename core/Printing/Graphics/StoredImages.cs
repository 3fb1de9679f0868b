namespace VirtualPrinter.Printing;

/// <summary>Numbered NV images, which Star's printers store as Epson's do, and the printing of any stored image.</summary>
internal static class StoredImages
{
    /// <summary>Replaces the numbered images with [xL xH yL yH d1 ... dk] so many times, and says whether it did.</summary>
    public static bool Define(Interpreter printer, int count, ReadOnlySpan<byte> rest)
    {
        if (!RequireNumber(printer, count))
            return false;

        // A bad first image leaves the old ones; a bad later one leaves those before it.
        if (TakeNvImage(printer, ref rest) is not { } first)
            return false;
        printer.Forget(Slots.NvImages);
        printer.Remember(Slots.NvImages + 1, first);
        for (var number = 2; number <= count && TakeNvImage(printer, ref rest) is { } image; number++)
            printer.Remember(Slots.NvImages + number, image);
        return true;
    }

    public static void Print(Interpreter printer, string slot, string name, (int X, int Y) scale)
    {
        printer.Did(Effect.Print);
        printer.Explain($"{name}: print at size {scale.X} x {scale.Y}");
        var black = printer.Recall(slot);
        var red = printer.Recall(slot + Slots.Red);
        if ((black ?? red)?.Image is not { } either)
        {
            printer.Report(Problem.MissingImage, $"{name} is not stored in this printer.");
            return;
        }

        scale.Y *= printer.Profile.Quirks.RowsPerPin ?? 1;
        printer.BeginBlock(either.Height * scale.Y);
        var image = new PrintImage(black?.Image ?? new(0, 0), scale.X, scale.Y) { RedDots = red?.Image, TurnsUpsideDown = true };
        printer.Draw(image with { KeepsPagePosition = StoredGraphics.Owns(slot) });
    }

    public static bool RequireNumber(Interpreter printer, int number) =>
        printer.Require(number > 0 && number <= printer.Profile.Memory.NvImages, number);

    /// <summary>Takes one image of FS q off the front of <paramref name="rest"/>; null if its size is out of range.</summary>
    private static Blob? TakeNvImage(Interpreter printer, ref ReadOnlySpan<byte> rest)
    {
        const int Header = 4;
        var widthBytes = rest.Word(0);
        var heightBytes = rest.Word(2);
        var limits = printer.Profile.Memory;
        if (!printer.Require(widthBytes > 0 && widthBytes <= limits.NvWidthBytes, widthBytes))
            return null;
        if (!printer.Require(heightBytes > 0 && heightBytes <= limits.NvHeightBytes, heightBytes))
            return null;
        var dots = rest.Slice(Header, widthBytes * heightBytes * 8);
        rest = rest[(Header + dots.Length)..];
        return Blob.OfImage(Bitmap.FromColumns(dots, widthBytes * 8, heightBytes * 8));
    }
}
