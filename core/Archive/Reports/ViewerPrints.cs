using System.Net;

namespace VirtualPrinter.Archive;

/// <summary>Tells the viewer's reprints and samples from a till's jobs. Their sender is a user, so few jobs have to be fetched.</summary>
internal sealed class ViewerPrints(IJobStore store)
{
    private const int MostSenders = 10_000;

    private readonly Dictionary<(string? Site, string Sender), bool> isUser = [];

    public void NoteUser(string? site, string user) => isUser[(site, user)] = true;

    public bool Has(LedgerRow row)
    {
        var sender = (row.Site, row.Sender);
        if (isUser.TryGetValue(sender, out var known))
            return known && IsFromViewer(row);
        var isFromViewer = !IPEndPoint.TryParse(row.Sender, out _) && IsFromViewer(row);
        if (isUser.Count < MostSenders)
            isUser[sender] = isFromViewer;
        return isFromViewer;
    }

    private bool IsFromViewer(LedgerRow row)
    {
        try
        {
            return store.Get(StoredJob.IdOf(row.Site, row.Sequence))?.Facts.Transport is "reprint" or "sample";
        }
        catch (DamagedJobException)
        {
            // One damaged job must not cost the whole report.
            return false;
        }
    }
}
