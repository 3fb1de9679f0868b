namespace VirtualPrinter.CaptureFiles;

/// <summary>Reads the frames of a capture file one at a time, from a stream that need not seek.</summary>
internal abstract class FrameReader(CaptureInput input)
{
    /// <summary>Set if reading stopped before the end of the file, or the file ends within a packet.</summary>
    public string? Damage { get; private set; }

    protected CaptureInput Input => input;

    /// <returns>False at the end, or at damage: what came before it is still good.</returns>
    public bool Next(out Frame frame)
    {
        try
        {
            if (ReadFrame(out frame))
                return true;
            if (input.LacksGzipEnd)
                Damage = "The gzip file is cut short or made of several, so its last conversations may be incomplete.";
        }
        catch (EndOfStreamException)
        {
            Damage = "The capture file is cut short, so its last conversations may be incomplete.";
        }
        catch (InvalidDataException e)
        {
            Damage = $"The capture file is damaged near byte {input.Position}, and the rest was not read: {e.Message.TrimEnd('.')}.";
        }

        frame = default;
        return false;
    }

    protected abstract bool ReadFrame(out Frame frame);

    /// <returns>Null for a time that no calendar holds.</returns>
    protected static DateTime? TimeOf(Int128 ticksSince1970) =>
        ticksSince1970 >= 0 && ticksSince1970 <= (DateTime.MaxValue - DateTime.UnixEpoch).Ticks
            ? DateTime.UnixEpoch.AddTicks((long)ticksSince1970)
            : null;

    protected static int CutBytes(uint original, long captured) => (int)Math.Clamp(original - captured, 0, CaptureInput.LargestRecord);
}
