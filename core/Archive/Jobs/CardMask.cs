using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>Finds card numbers anywhere in a job, and hides them in all that is shown of it.</summary>
internal static class CardMask
{
    /// <summary>Whether the job holds a card number. One that never reached the paper is still in the bytes.</summary>
    public static bool IsNeeded(Receipt receipt, byte[] bytes, JobStart start) =>
        CardNumbers.Any(receipt.Text)
        || CardNumbers.Any(JobDraft.Joined(receipt))
        || (receipt.Diagnostics.Count > 0 && CardNumbers.Any(Encoding.Latin1.GetString([.. start.Prelude, .. bytes])));

    /// <summary>Hides the numbers on the paper. The receipt's text must not have been read yet.</summary>
    public static void Apply(Receipt receipt)
    {
        var running = new RunningText(receipt.List);
        foreach (var position in CardNumbers.Hidden(running.Text))
            running.Hide(position);
    }
}
