using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>A trace of reads and writes, as strace prints it. The descriptor that was sent commands is the printer.</summary>
internal static partial class SystemCalls
{
    public static Reading? Read(Paste paste)
    {
        if (!paste.Allows(FormNames.Code) || !paste.Text.Contains(" = ", StringComparison.Ordinal))
            return null;
        Dictionary<string, Reading> descriptors = [];
        HashSet<string> written = [];
        foreach (var range in paste.Text.AsSpan().Split('\n'))
        {
            if (Call().Match(paste.Text[range]) is not { Success: true } call)
                continue;
            var descriptor = call.Groups["descriptor"].Value;
            if (!descriptors.TryGetValue(descriptor, out var reading))
                descriptors[descriptor] = reading = new(FormNames.Code, "a trace of system calls") { IsConvincing = true };
            if (call.Groups["write"].Success)
                written.Add(descriptor);
            Add(call, Heading.Read(paste.Text.AsSpan(range)[..call.Index]).At, reading);
        }

        var ranked = descriptors
            .Select(one => (Reading: one.Value, IsWritten: written.Contains(one.Key), Likeness: paste.Commands.Judge(one.Value.Span)))
            .OrderByDescending(entry => (entry.IsWritten && entry.Likeness >= Likeness.HoldsCommand, entry.Likeness, entry.IsWritten))
            .ToList();
        if (ranked.Count(entry => entry.IsWritten && entry.Likeness >= ranked[0].Likeness) > 1)
            ranked[0].Reading.Warn("The trace writes to several descriptors, and only the likeliest was read.");
        if (ranked.Count > 0 && Unread().IsMatch(paste.Text))
            ranked[0].Reading.Warn("Calls that are vectored or unfinished were left out.");
        return ranked.Count > 0 ? ranked[0].Reading : null;
    }

    private static void Add(Match call, TimeSpan? at, Reading reading)
    {
        reading.BeginPart(call.Groups["write"].Success ? Direction.In : Direction.Out, at);
        var start = reading.Bytes.Count;
        Escapes.Add(call.Groups["data"].ValueSpan, reading, isLatin1: true);
        var shown = reading.Bytes.Count - start;
        var done = Math.Max(0, int.Parse(call.Groups["done"].ValueSpan));
        if (shown < done)
            reading.WarnCutShort($"a call shows {shown} of its {done} bytes (strace -s sets how many)");
        else
            reading.Bytes.RemoveRange(start + done, shown - done);
    }

    [GeneratedRegex(
        """(?:(?<write>write|send|sendto)|read|recv|recvfrom)\((?<descriptor>[0-9]+)(?:<[^"]*>)?, "(?<data>(?:[^"\\]|\\.)*)"[^"]*"""
            + """(?:"[0-9a-f.:]*"[^"]*)?\) += (?<done>-?[0-9]{1,9})""",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Call();

    [GeneratedRegex(@"\b(?:writev|sendmsg)\(|<unfinished")]
    private static partial Regex Unread();
}
