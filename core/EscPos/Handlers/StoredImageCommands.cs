namespace VirtualPrinter.EscPos;

/// <summary>The downloaded image of GS * and the numbered NV images of FS q.</summary>
internal static class StoredImageCommands
{
    public static void DefineDownloaded(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var (x, y, limits) = (c[2], c[3], p.Profile.Memory);
        if (!p.Require(x > 0 && x <= limits.DownloadedWidthBytes, x) || !p.Require(y > 0 && x * y <= limits.DownloadedBlocks, y))
            return;
        p.Remember(Slots.DownloadedImage, Blob.OfImage(Bitmap.FromColumns(c[4..], x * 8, y * 8)));
        if (p.Profile.Quirks.SharedDownloadMemory)
            p.Forget(Slots.UserCharacters);
        p.Explain($"Define the downloaded image, {x * 8} x {y * 8} dots");
    }

    public static void PrintDownloaded(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (ImageCommands.TryScale(p, c, 2, out var scale))
            Print(p, Slots.DownloadedImage, "The downloaded image", scale);
    }

    public static void DefineNv(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var limits = p.Profile.Memory;
        if (!p.RequireLineStart() || !p.Require(c[2] > 0 && c[2] <= limits.NvImages, c[2]))
            return;
        for (int number = 1, at = 3; number <= c[2]; number++)
        {
            var (x, y) = (c.Word(at), c.Word(at + 2));
            if (!p.Require(x > 0 && x <= limits.NvWidthBytes, x) || !p.Require(y > 0 && y <= limits.NvHeightBytes, y))
            {
                // A bad first image leaves the old ones; a bad later one leaves those before it.
                if (number == 1)
                    return;
                break;
            }

            if (number == 1)
                p.Forget(Slots.NvImages);
            p.Remember(Slots.NvImages + number, Blob.OfImage(Bitmap.FromColumns(c.Slice(at + 4, x * y * 8), x * 8, y * 8)));
            at += 4 + (x * y * 8);
        }

        ControlCommands.Restart(p);
        p.Explain($"Replace the NV images with {c[2]}, and restart");
    }

    public static void PrintNv(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c[2] > 0 && c[2] <= p.Profile.Memory.NvImages, c[2]) && ImageCommands.TryScale(p, c, 3, out var scale))
            Print(p, Slots.NvImages + c[2], $"NV image {c[2]}", scale);
    }

    public static void Print(EscPosInterpreter p, string slot, string name, (int X, int Y) scale)
    {
        p.Did(Effect.Print);
        p.Explain($"{name}: print at size {scale.X} x {scale.Y}");
        var (black, red) = (p.Recall(slot), p.Recall(slot + Slots.Red));
        if ((black ?? red)?.Image is not { } any)
        {
            p.Report(Problem.MissingImage, $"{name} is not stored in this printer.");
            return;
        }

        p.BeginBlock(any.Height * scale.Y);
        p.Draw(new PrintImage(black?.Image ?? new(0, 0), scale.X, scale.Y) { RedDots = red?.Image, TurnsUpsideDown = true });
    }
}
