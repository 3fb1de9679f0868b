using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>The versions of the centre's schema: which one a database has, and bringing it to another.</summary>
internal static class Schema
{
    public const int First = 1;

    /// <summary>The version from which the centre takes a chain with gaps, and OCR text in any order.</summary>
    public const int TakesGaps = 2;

    /// <summary>The version from which the centre takes journals, and keys that follow a job's reading.</summary>
    public const int TakesJournal = 3;

    /// <summary>A reader that does not say this is taken for an older program, and refused.</summary>
    private static readonly string Introduction = $"SELECT set_config('vprinter.knows', '{Centre.SchemaVersion}', true)";

    /// <returns>The newest version applied, and the newest that a program must know; 0 for an empty database.</returns>
    public static (int Applied, int Required) Read(NpgsqlConnection connection)
    {
        var required = Newest(connection, "versions");
        return (Math.Max(required, Newest(connection, "upgrades")), required);
    }

    public static bool IsOwner(NpgsqlConnection connection) =>
        Run(connection, "SELECT pg_has_role(nspowner, 'member') FROM pg_namespace WHERE nspname = 'vprinter'") is true;

    /// <summary>Applies the versions that are missing, each once, however many shops start together.</summary>
    public static void Apply(NpgsqlConnection connection, int through)
    {
        using var transaction = connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        Run(connection, Centre.TransactionSettings);
        Run(connection, "SELECT true FROM pg_advisory_xact_lock(hashtext('vprinter.schema'))");
        for (var version = Read(connection).Applied + 1; version <= through; version++)
        {
            using var script = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream($"schema/{version}")!);
            var table = version == First ? "versions" : "upgrades";
            Run(connection, $"{script.ReadToEnd()}\nINSERT INTO vprinter.{table} VALUES ({version})");
        }

        transaction.Commit();
    }

    private static int Newest(NpgsqlConnection connection, string table) =>
        Run(connection, $"SELECT true FROM pg_tables WHERE schemaname = 'vprinter' AND tablename = '{table}'") is true
            ? (int)Run(connection, $"{Introduction}; SELECT coalesce(max(version), 0) FROM vprinter.{table}")!
            : 0;

    /// <returns>The first value of the last statement.</returns>
    private static object? Run(NpgsqlConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        using var reader = command.ExecuteReader();
        object? value;
        do
        {
            value = reader.Read() ? reader.GetValue(0) : null;
        } while (reader.NextResult());
        return value;
    }
}
