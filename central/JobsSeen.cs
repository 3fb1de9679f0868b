using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Central;

/// <summary>A digest of the jobs and OCR text that a ledger was made from. The function store_ledger makes the same of its own.</summary>
internal sealed class JobsSeen : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <returns>The same job.</returns>
    public StoredJob Note(StoredJob job)
    {
        hash.AppendData(Encoding.UTF8.GetBytes(job.Hash + job.Ocr));
        return job;
    }

    public byte[] Digest() => hash.GetCurrentHash();

    public void Dispose() => hash.Dispose();
}
