using System.Text;
using LiteDB;

namespace VirtualPrinter.Tests;

/// <summary>Every field and file is changed in turn. Nothing changed may be shown as proved, and nothing may go missing and verify.</summary>
public sealed class ForgeryTests(Postgres server) : IClassFixture<Postgres>, IDisposable
{
    private static readonly string[] JobFields = ["entry", "text", "joined", "findings", "previous", "hash", "ocr", "unforwarded"];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<LocalArchive> Shop(MemoryDisk disk)
    {
        var archive = disk.Open();
        var logo = PowerOn() with { NonVolatile = Store.Empty.With("nv/image/1", Blob.OfRows([0xFF], 8, 1)) };
        await archive.Add("'Old' 0A", Jobs.Noon.AddDays(-9));
        await archive.Journal.Add(JournalKinds.Start, "service");
        await archive.Add(Jobs.Draft("1C 70 01 00 'TOTAL 950.00' 0A 1B 01 '.'*60 0A", start: logo));
        var card = Bytes("'VISA 4111111111111111' 0A 'TOTAL 12.50' 0A");
        var origin = new Origin(Jobs.Noon, "default", "import", "till.pcap")
        {
            CapturedAt = Jobs.Noon.AddDays(-30),
            Conversation = JobConversation.Parse($"-9 poll 100401|-8 real 16|0 in {card.Length}|40 real 00", card.Length),
        };
        await archive.Add(new(origin, card, PowerOn(), "cut"));
        await archive.Index.SetOcr(await archive.Add(Jobs.LargePicture), "PICTURE 3.00");
        await Pruner.Run(archive, Jobs.Noon.AddDays(-1), "test");
        archive.AdvanceOcr(archive.Head.Sequence);
        return archive;
    }

    /// <returns>Whether it verifies.</returns>
    private static bool Judge(string change, IJobStore forged, string head, HashSet<string> truth, string? site = null)
    {
        var shown = Showing.Claims(forged);
        Assert.True(shown.IsSubsetOf(truth), $"After {change}, this is shown as proved: {shown.Except(truth).FirstOrDefault()}");
        var isIntact = Verifier.Check(forged, site, Head.Parse(head)).All(verdict => verdict.Intact);
        var lost = truth.Except(shown).Where(claim => !claim.Contains(" unforwarded ") && !claim.StartsWith("4 text ", StringComparison.Ordinal));
        Assert.False(isIntact && forged is not Bundle && lost.Any(), $"After {change}, it verifies without: {lost.FirstOrDefault()}");
        return isIntact;
    }

    [Theory]
    [MemberData(nameof(Forger.Seeds), MemberType = typeof(Forger))]
    public async Task An_archive(int seed)
    {
        var (forger, disk) = (new Forger(seed), new MemoryDisk());
        string head;
        HashSet<string> truth;
        List<(string Collection, BsonDocument Document)> documents;
        using (var archive = await Shop(disk))
        {
            head = archive.Head.ToString();
            truth = Showing.Claims(archive);
            documents = archive.Database.Read(db =>
                db.GetCollectionNames().SelectMany(name => db.GetCollection(name).FindAll().Select(document => (name, document))).ToList()
            );
        }

        BsonValue Change(BsonValue old, string field) =>
            old.Type switch
            {
                BsonType.String => forger.Change(old.AsString),
                BsonType.Binary => forger.Change(old.AsBinary),
                BsonType.Null => field == "unforwarded" ? new BsonValue(true) : "TOTAL 9.50",
                _ => forger.Change(old.AsInt64),
            };
        var caught = 0;
        foreach (var (collection, document) in documents)
        {
            foreach (var field in document.Keys.Union(collection == "jobs" ? JobFields : []).Append("the document"))
            {
                var copy = disk.AfterPowerCut();
                using (var archive = copy.Open())
                {
                    var changed = new BsonDocument(document.ToDictionary()) { [field] = Change(document[field], field) };
                    await archive.Writer.Write(batch =>
                        batch.Db.GetCollection(collection).Delete(document["_id"])
                        && field != "the document"
                        && batch.Db.GetCollection(collection).Upsert(changed)
                    );
                }

                try
                {
                    using var forged = copy.Open();
                    caught += Judge($"{collection}/{document["_id"]}/{field}", forged, head, truth) ? 0 : 1;
                }
                catch (ArchiveException) when (collection == "meta")
                {
                    caught++;
                }
            }
        }

        Assert.InRange(caught, 45, 100);
    }

    [Theory]
    [MemberData(nameof(Forger.Seeds), MemberType = typeof(Forger))]
    public async Task A_bundle(int seed)
    {
        var forger = new Forger(seed);
        using var archive = await Shop(new());
        using (var file = File.Create(scratch["sound.zip"]))
            Exporter.Write(new(archive, masksCards: true), new(), "zip", TimeZoneInfo.Utc, file);
        using var sound = new Bundle(scratch["sound.zip"]);
        var (files, truth, head) = (Forger.Unzip(scratch["sound.zip"]), Showing.Claims(sound), archive.Head.ToString());
        List<string> passed = [];
        void Try(string change, string name, byte[]? content)
        {
            var changed = files.Where(file => file.Key != name).ToDictionary();
            if (content is not null)
                changed[name] = content;
            try
            {
                using var forged = new Bundle(Forger.Zip(changed, scratch["forged.zip"]));
                if (Judge(change, forged, head, truth))
                    passed.Add(change);
            }
            catch (InputException)
            {
                // It is no bundle any more.
            }
        }

        Try("nothing", "", null);
        Try("a PDF added", "jobs/9.pdf", files["jobs/2.pdf"]);
        foreach (var (name, content) in files.Where(file => file.Key != "SHA256SUMS"))
        {
            Try($"{name} removed", name, null);
            if (name is not ("jobs.jsonl" or "manifest.json"))
            {
                Try($"{name} edited", name, forger.Change(content));
                continue;
            }

            foreach (var (row, line) in Forger.Lines(content).Index())
            {
                foreach (var field in line.Select(pair => pair.Key).Union(name == "jobs.jsonl" ? ["ocr", "site", "total"] : []))
                {
                    var lines = Forger.Lines(content);
                    lines[row][field] = forger.Change(line[field]);
                    Try($"{name} {field}", name, Forger.Join(lines));
                }
            }
        }

        // What passes changes no claim, or is named as unproved.
        string[] harmless = ["nothing", "manifest.json format", "manifest.json writer", "jobs.jsonl unforwarded"];
        string[] named = ["manifest.json timeZone", "manifest.json timeZoneOffsets", "jobs/3.pdf edited"];
        Assert.Contains("nothing", passed);
        Assert.Empty(passed.Except(harmless).Except(named));
    }

    [TheoryWith(Postgres.Tool)]
    [MemberData(nameof(Forger.Seeds), MemberType = typeof(Forger))]
    public async Task The_centre(int seed)
    {
        var forger = new Forger(seed);
        using var archive = await Shop(new());
        var reread = await archive.Add("88 92 8E 83 8E ' 12.50' 0A");
        var asCaptured = Showing.Claims(archive);
        await archive.Journal.Reread(RereadOrder.For([reread.Sequence], "cp866", null), "manager");
        await archive.Journal.Add(JournalKinds.Stop);
        using var centre = new Centre(server.NewDatabase());
        Assert.Null(CentreTests.ShipAll(new(archive, centre, "shop")));
        var store = new CentralStore(centre);
        var (truth, head) = (Showing.Claims(store), archive.Head.ToString());
        string[] tables = ["sites", "jobs", "blobs", "ocr", "journal", "indexed", "readings"];
        const string Unguarded = "SET LOCAL session_replication_role = replica;";
        void Run(string sql)
        {
            using var connection = centre.Connect();
            new Npgsql.NpgsqlCommand($"BEGIN; {Unguarded} {sql}; COMMIT", connection).ExecuteNonQuery();
        }

        Run(string.Join(';', tables.Select(table => $"CREATE TABLE public.{table} AS TABLE vprinter.{table}")));
        string Copy(string changes) =>
            $"CREATE TEMP TABLE c ON COMMIT DROP AS SELECT * FROM vprinter.jobs WHERE sequence = 2; UPDATE c SET {changes}; INSERT INTO vprinter.jobs TABLE c";
        var next = Jobs.Draft("'Refund 950.00' 0A").Link(archive.Head);
        List<string> changes =
        [
            "UPDATE vprinter.sites SET first = first + 1",
            "UPDATE vprinter.sites SET sequence = sequence - 1",
            "UPDATE vprinter.sites SET hash = reverse(hash)",
            "DELETE FROM vprinter.sites",
            "UPDATE vprinter.blobs SET bytes = set_byte(bytes, 2, 7)",
            "INSERT INTO vprinter.ocr SELECT site, 2, time, 'TOTAL 9.50', keys FROM vprinter.ocr",
            "UPDATE vprinter.ocr SET keys = '{}'",
            "UPDATE vprinter.ocr SET time = time + interval '1 second'",
            "UPDATE vprinter.readings SET keys = '{}'",
            "UPDATE vprinter.readings SET time = time + interval '1 second'",
            "UPDATE vprinter.readings SET rules = 'other'",
            "DELETE FROM vprinter.readings",
            Copy("sequence = -3"),
            Copy("site = 'other'"),
            Copy("time = time + interval '1 hour'"),
            Copy($"sequence = {next.Sequence}, entry = '{next.Entry}', text = '{next.Text}', joined = '', findings = '[]', previous = '{next.Previous}', hash = '{next.Hash}'"),
        ];
        foreach (var job in archive.Walk(null, 1))
        {
            string Set(string column, string value) => $"UPDATE vprinter.jobs SET {column} = {value} WHERE sequence = {job.Sequence}";
            string[] values = [job.Entry, job.Text, job.Joined, job.Findings, job.Previous, job.Hash];
            changes.AddRange(JobFields.Zip(values, (column, value) => Set(column, $"$x${forger.Change(value)}$x$")));
            changes.AddRange([Set("raw", "raw || '\\x41'"), Set("time", "time + interval '1 second'"), Set("keys", "'{}'")]);
            changes.AddRange([Set("sequence", "sequence + 50"), $"DELETE FROM vprinter.jobs WHERE sequence = {job.Sequence}"]);
        }

        foreach (var change in changes)
        {
            Run(change);

            // A job that cannot be read again is shown as it was captured, which is true too.
            var shown = Showing.Claims(store).Except(asCaptured).ToHashSet();
            Assert.True(shown.IsSubsetOf(truth), $"After {change}, this is shown as proved: {shown.Except(truth).FirstOrDefault()}");
            Assert.False(Verifier.Check(store, null, Head.Parse(head)).All(verdict => verdict.Intact), change);
            Run(string.Join(';', tables.Select(table => $"DELETE FROM vprinter.{table}; INSERT INTO vprinter.{table} TABLE public.{table}")));
        }

        foreach (var entry in archive.Journal.Read())
        {
            string[] edits =
            [
                $"entry = $x${forger.Change(entry.Entry)}$x$",
                "previous = reverse(hash)",
                "hash = reverse(hash)",
                "sequence = sequence + 50",
                "sequence = -sequence",
            ];
            foreach (var edit in edits)
                MustNotVerify($"UPDATE vprinter.journal SET {edit} WHERE sequence = {entry.Sequence}");
        }

        MustNotVerify("UPDATE vprinter.journal SET is_reread = false");
        MustNotVerify("DELETE FROM vprinter.journal WHERE is_reread");
        Assert.True(Judge("nothing", store, head, truth));
        Run("DELETE FROM vprinter.indexed; DELETE FROM vprinter.readings");
        Assert.True(Judge("dropping all that is derived", store, head, truth));

        void MustNotVerify(string change)
        {
            Run(change);
            Assert.False(Verifier.Check(new CentralStore(centre), null, Head.Parse(head)).All(verdict => verdict.Intact), change);
            Run("DELETE FROM vprinter.journal; INSERT INTO vprinter.journal TABLE public.journal");
        }
    }

    [Fact]
    public async Task What_a_bundle_cannot_prove_is_named()
    {
        using var archive = await Shop(new());
        using (var file = File.Create(scratch["sound.zip"]))
            Exporter.Write(new(archive, masksCards: true), new(), "zip", TimeZoneInfo.Utc, file);
        var files = Forger.Unzip(scratch["sound.zip"]);
        Verdict Check() => Verifier.CheckBundle(Forger.Zip(files, scratch["forged.zip"]), $"{archive.Head}").Single();
        Assert.Contains("The PDF was not checked, since the bytes are withheld: job 3.", Check().Unproved);
        Assert.Contains("Text read by OCR is outside the chain: job 4.", Check().Unproved);

        files["jobs/2.pdf"] = files["jobs/3.pdf"];
        files["index.csv"] = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(files["index.csv"]).Replace("950.00", "9.50"));
        Assert.Equal(
            ["The file jobs/2.pdf was edited: it is not what the job's bytes give.", "The file index.csv was edited: it is not what the jobs give."],
            Check().Faults
        );

        var manifest = Forger.Lines(files["manifest.json"]);
        manifest[0].Remove("writer");
        files["manifest.json"] = Forger.Join(manifest);
        Assert.Equal(2, Check().Unproved.Count(line => line.Contains("not checked, since another version wrote it")));
    }

    [Fact]
    public async Task Masked_text_from_before_it_was_hashed_is_named_as_unproved()
    {
        using var archive = new MemoryDisk().Open();
        var draft = Jobs.Draft("'VISA 4111111111111111' 0A");
        var job = draft.Link(Head.Genesis);
        var entry = job.Entry.Replace($",\"masked\":\"{job.Facts.Masked}\"", "");
        var old = new StoredJob(entry, job.Text, "", "[]", job.Previous, Chain.Link(job.Previous, Chain.Digest(entry))) { Sequence = 1 };
        await archive.Add(draft);
        await archive.Writer.Write(batch =>
        {
            batch.Db.GetCollection("jobs").Delete(1L);
            batch.Db.InsertJob(old, draft.Read().Packed);
        });
        using (var file = File.Create(scratch["old.zip"]))
            Exporter.Write(new(archive, masksCards: true), new(), "zip", TimeZoneInfo.Utc, file);

        var verdict = Verifier.CheckBundle(scratch["old.zip"]).Single();
        Assert.True(verdict.Intact);
        Assert.StartsWith("The masked text is unproved", verdict.Unproved[0]);
        using var bundle = new Bundle(scratch["old.zip"]);
        Assert.Equal(["text", "diagnostics"], JobSummary.Of(new(bundle, masksCards: false), bundle.Jobs[0]).Unproved);
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_replaced_job_is_not_passed_off_by_spoiling_the_next(bool removesNext)
    {
        using var archive = new MemoryDisk().Open();
        await archive.Fill(4);
        using var centre = new Centre(server.NewDatabase());
        Assert.Null(CentreTests.ShipAll(new(archive, centre, "shop")));
        var first = archive.Get("1")!;
        var draft = Jobs.Draft("'TOTAL 9.50' 0A");
        var forged = draft.Link(new(1, first.Hash));
        await archive.Annotate(3, "previous", forged.Hash);
        await archive.Writer.Write(batch =>
        {
            batch.Db.GetCollection("jobs").Delete(2L);
            batch.Db.InsertJob(forged, draft.Read().Packed);
            if (removesNext)
                batch.Db.GetCollection("jobs").Delete(3L);
        });
        using (var connection = centre.Connect())
        {
            var spoil = removesNext ? "DELETE FROM vprinter.jobs" : "UPDATE vprinter.jobs SET entry = entry || ' '";
            using var command = new Npgsql.NpgsqlCommand($"SET session_replication_role = replica; {spoil} WHERE sequence = 3", connection);
            command.ExecuteNonQuery();
        }

        using (var file = File.Create(scratch["forged.zip"]))
            Exporter.Write(new(archive, masksCards: false), new(), "zip", TimeZoneInfo.Utc, file);
        using var bundle = new Bundle(scratch["forged.zip"]);
        foreach (var store in (IJobStore[])[archive, bundle, new CentralStore(centre)])
        {
            var reader = new JobReader(store, masksCards: false);
            var shown = reader.Find(new()).ToDictionary(job => job.Sequence, job => JobSummary.Of(reader, job));
            Assert.Contains("text", shown[2].Unproved);
            Assert.Contains("nothing ties this one to the head", shown[2].Fault);
            Assert.True(reader.Get(shown[2].Id)!.IsUntied);
            Assert.Null(shown[4].Fault);
        }
    }

    [Fact]
    public void An_empty_bundle_does_not_pass_through_a_head()
    {
        using var archive = new MemoryDisk().Open();
        using (var file = File.Create(scratch["empty.zip"]))
            Exporter.Write(new(archive, masksCards: false), new(), "zip", TimeZoneInfo.Utc, file);
        Assert.True(Verifier.CheckBundle(scratch["empty.zip"]).Single().Intact);
        Assert.False(Verifier.CheckBundle(scratch["empty.zip"], $"5:{new string('a', 64)}").Single().Intact);
    }
}
