namespace VirtualPrinter.Viewer;

/// <summary>Part of an uploaded conversation, in the shape of a stored job's events.</summary>
/// <param name="AtMs">Null if the capture has no times.</param>
/// <param name="Direction">In to the printer, or out of it.</param>
/// <param name="Hex">Its bytes.</param>
/// <param name="Offset">Where an "in" event starts in the till's bytes, or how many had come before an "out" event.</param>
/// <param name="Meaning">Of a reply.</param>
internal sealed record UploadEvent(double? AtMs, Direction Direction, string Hex, int Offset, string? Meaning = null);

/// <summary>Puts an upload's replies into words.</summary>
internal static class UploadEvents
{
    public const int MostListed = 50_000;

    /// <summary>One event a reply, however the replies were cut into packets.</summary>
    public static IEnumerable<UploadEvent> Of(Conversation conversation, ILanguage language)
    {
        var reader = language.NewReplyReader();
        List<byte> reply = [];
        double? repliedAt = null;
        var offset = 0;
        UploadEvent Reply() => new(repliedAt, Direction.Out, Convert.ToHexString([.. reply]), offset, language.Describe([.. reply]));

        foreach (var (at, direction, bytes) in conversation.Exchanges)
        {
            if (direction == Direction.In)
            {
                yield return new(at?.TotalMilliseconds, direction, Convert.ToHexString(bytes), offset);
                offset += bytes.Length;
                continue;
            }

            repliedAt = at?.TotalMilliseconds;
            foreach (var next in bytes)
            {
                reply.Add(next);
                reader.Read(next);
                if (!reader.IsBetweenReplies)
                    continue;
                yield return Reply();
                reply.Clear();
            }
        }

        if (reply.Count > 0)
            yield return Reply();
    }
}
