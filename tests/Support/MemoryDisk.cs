namespace VirtualPrinter.Tests;

/// <summary>
/// An archive's two files on a disk that can fill up, hang, fail any write or sync, or lose power. As on Linux, pages
/// whose sync failed can still be read, and never reach the disk unless they are written again.
/// </summary>
internal sealed class MemoryDisk
{
    private const int PageBytes = 4096;
    private const int SectorBytes = 512;
    private static readonly byte[] Zeros = new byte[PageBytes];

    private readonly Lock gate = new();
    private TaskCompletionSource? stall;

    public MemoryDisk(byte[]? data = null, byte[]? log = null) => (Data, Log) = (new(this, data ?? []), new(this, log ?? []));

    public enum Operation
    {
        Write,
        Resize,
        Sync,
    }

    public DiskImage Data { get; }

    public DiskImage Log { get; }

    public bool IsFull { get; set; }

    /// <summary>Called before each write, resize and sync, and after each sync: every point at which the power might fail.</summary>
    public Action? OnStep { get; set; }

    /// <summary>Asked at each operation whether it fails.</summary>
    public Func<DiskImage, Operation, bool>? Fails { get; set; }

    /// <summary>Decides how much of a failing operation is done all the same. Without it, none is.</summary>
    public Random? Chance { get; set; }

    public LocalArchive Open(TimeProvider? clock = null) => new(Data, Log, readOnly: false, clock ?? TimeProvider.System);

    /// <summary>Makes syncs wait until <see cref="Resume"/>.</summary>
    public void Stall() => stall = new();

    public void Resume() => stall?.TrySetResult();

    /// <summary>What would be there after a power cut now.</summary>
    /// <param name="chance">Keeps, tears or drops each page that was not synced. Without it, all are dropped.</param>
    public MemoryDisk AfterPowerCut(Random? chance = null)
    {
        var after = AfterKill();
        after.Data.LosePower(chance);
        after.Log.LosePower(chance);
        return after;
    }

    /// <summary>What the next process would find if this one were killed now, with the system's cache as it is.</summary>
    public MemoryDisk AfterKill()
    {
        var after = new MemoryDisk();
        lock (gate)
        {
            after.Data.CopyFrom(Data);
            after.Log.CopyFrom(Log);
        }

        return after;
    }

    /// <summary>A page is never changed, only replaced, so copies of a disk share theirs.</summary>
    internal sealed class DiskImage : IDiskFile
    {
        private readonly MemoryDisk disk;
        private Dictionary<int, byte[]> cached = [];
        private Dictionary<int, byte[]> durable;
        private SortedSet<int> dirty = [];
        private long length;
        private long durableLength;

        /// <summary>The shortest that the file has been since the last sync. Until the next, the disk keeps what was cut off.</summary>
        private long shortest;
        private byte[]? synced;

        public DiskImage(MemoryDisk disk, byte[] content)
        {
            this.disk = disk;
            Put(content, 0);
            dirty.Clear();
            durable = new(cached);
            durableLength = shortest = length;
        }

        /// <summary>What is on the disk itself. It is the same array until that changes.</summary>
        public byte[] Synced
        {
            get
            {
                lock (disk.gate)
                {
                    if (synced is null)
                        Copy(durable, 0, synced = new byte[durableLength]);
                    return synced;
                }
            }
        }

        public long Length
        {
            get => length;
            set
            {
                if (Fails(Operation.Resize))
                    throw Broken();
                lock (disk.gate)
                {
                    if (disk.IsFull && value > length)
                        throw Full();
                    Cut(cached, value);
                    dirty.RemoveWhere(page => !cached.ContainsKey(page));
                    length = value;
                    shortest = Math.Min(shortest, value);
                }
            }
        }

        public int Read(Span<byte> buffer, long position)
        {
            lock (disk.gate)
            {
                var count = (int)Math.Clamp(length - position, 0, buffer.Length);
                Copy(cached, position, buffer[..count]);
                return count;
            }
        }

        public void Write(ReadOnlySpan<byte> bytes, long position)
        {
            var fails = Fails(Operation.Write);
            lock (disk.gate)
            {
                if (fails)
                {
                    Put(bytes[..(disk.Chance?.Next(bytes.Length) ?? 0)], position);
                    throw Broken();
                }

                // A full disk takes part of a write before it refuses the rest.
                var fits = !disk.IsFull || position + bytes.Length <= length;
                Put(fits ? bytes : bytes[..(bytes.Length / 2)], position);
                if (!fits)
                    throw Full();
            }
        }

        public void Sync()
        {
            disk.stall?.Task.Wait();
            var fails = Fails(Operation.Sync);
            lock (disk.gate)
            {
                if (fails)
                    WriteBackSome(disk.Chance);
                else
                    WriteBackAll();
                dirty.Clear();
                synced = null;
            }

            disk.OnStep?.Invoke();
            if (fails)
                throw Broken();
        }

        public void Dispose()
        {
            // The disk outlives the archive, to be opened again.
        }

        public void CopyFrom(DiskImage other)
        {
            cached = new(other.cached);
            durable = new(other.durable);
            dirty = [.. other.dirty];
            length = other.length;
            durableLength = other.durableLength;
            shortest = other.shortest;
            synced = other.synced;
        }

        public void LosePower(Random? chance)
        {
            WriteBackSome(chance);
            Cut(durable, durableLength);
            cached = new(durable);
            dirty.Clear();
            length = shortest = durableLength;
        }

        private static IOException Broken() => new("Input/output error");

        private static IOException Full() => new("No space left on device");

        private static void Copy(Dictionary<int, byte[]> pages, long position, Span<byte> target)
        {
            while (!target.IsEmpty)
            {
                var source = pages.GetValueOrDefault((int)(position / PageBytes), Zeros).AsSpan((int)(position % PageBytes));
                var count = Math.Min(source.Length, target.Length);
                source[..count].CopyTo(target);
                target = target[count..];
                position += count;
            }
        }

        private static void Cut(Dictionary<int, byte[]> pages, long end)
        {
            foreach (var page in pages.Keys.Where(page => (long)page * PageBytes >= end).ToList())
                pages.Remove(page);
            var kept = (int)(end % PageBytes);
            if (pages.TryGetValue((int)(end / PageBytes), out var last))
                pages[(int)(end / PageBytes)] = [.. last.AsSpan(0, kept), .. Zeros.AsSpan(kept)];
        }

        private bool Fails(Operation operation)
        {
            disk.OnStep?.Invoke();
            return disk.Fails?.Invoke(this, operation) == true;
        }

        private void Put(ReadOnlySpan<byte> bytes, long position)
        {
            while (!bytes.IsEmpty)
            {
                var number = (int)(position / PageBytes);
                var offset = (int)(position % PageBytes);
                var count = Math.Min(PageBytes - offset, bytes.Length);
                var page = cached.GetValueOrDefault(number, Zeros).AsSpan().ToArray();
                bytes[..count].CopyTo(page.AsSpan(offset));
                cached[number] = page;
                dirty.Add(number);
                bytes = bytes[count..];
                position += count;
                length = Math.Max(length, position);
            }
        }

        private void WriteBackLength()
        {
            if (shortest < durableLength)
                Cut(durable, shortest);
            durableLength = shortest = length;
        }

        private void WriteBackAll()
        {
            WriteBackLength();
            foreach (var page in dirty)
                durable[page] = cached[page];
        }

        private void WriteBackSome(Random? chance)
        {
            if (chance is null)
                return;
            synced = null;
            if (chance.Next(4) > 0)
                WriteBackLength();

            // Few faults in many pages are as telling as many, so the rate varies.
            var faultRate = Math.Pow(chance.NextDouble(), 2);
            foreach (var page in dirty)
            {
                if (chance.NextDouble() >= faultRate)
                    durable[page] = cached[page];
                else if (chance.Next(2) == 0)
                    durable[page] = Torn(page, chance);
            }
        }

        private byte[] Torn(int page, Random chance)
        {
            var mixed = durable.GetValueOrDefault(page, Zeros).AsSpan().ToArray();
            for (var at = 0; at < PageBytes; at += SectorBytes)
                if (chance.Next(2) == 0)
                    cached[page].AsSpan(at, SectorBytes).CopyTo(mixed.AsSpan(at));
            return mixed;
        }
    }
}
