using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>The PostgreSQL database: how to reach it, its schema's version, and its errors in plain words.</summary>
internal sealed class Centre : IDisposable
{
    public const int SchemaVersion = 3;

    /// <summary>
    /// A batch counts as shipped, and may be pruned in the shop, once its commit returns; and compiling a search takes longer
    /// than running it. Both are set for each transaction, since a pooler refuses them at log-in and shares its sessions.
    /// </summary>
    public const string TransactionSettings = "SELECT set_config('synchronous_commit', 'on', true), set_config('jit', 'off', true)";

    private readonly NpgsqlDataSource source;

    /// <param name="connection">Npgsql's key=value form, or a postgres:// URL.</param>
    public Centre(string connection)
    {
        var settings = Parse(connection);
        settings.ApplicationName ??= "vprinter";
        settings.GssEncryptionMode = settings.ShouldSerialize("GSS Encryption Mode")
            ? settings.GssEncryptionMode
            : GssEncryptionMode.Disable;
        if (!settings.ShouldSerialize("Timeout"))
            settings.Timeout = 5;
        if (!settings.ShouldSerialize("Command Timeout"))
            settings.CommandTimeout = 120;

        // Nothing is kept in a session, and behind a pooler a reset would reach another one.
        settings.NoResetOnClose = true;
        Description = $"{settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";
        source = new NpgsqlSlimDataSourceBuilder(settings.ConnectionString)
            .EnableArrays()
            .EnableTransportSecurity()
            .EnableIntegratedSecurity()
            .Build();
    }

    /// <summary>Where it is, without any secret.</summary>
    public string Description { get; }

    public NpgsqlConnection Connect() => source.OpenConnection();

    /// <summary>Runs one statement, as a transaction of its own.</summary>
    public List<T> Query<T>(string sql, Func<NpgsqlDataReader, T> read, params object[] values) =>
        Connected(connection =>
        {
            var command = new NpgsqlBatchCommand(sql);
            foreach (var value in values)
                command.Parameters.Add(new() { Value = value });

            // A batch is one transaction and one round trip.
            using var batch = new NpgsqlBatch(connection) { BatchCommands = { new(TransactionSettings), command } };
            using var reader = batch.ExecuteReader();
            List<T> rows = [];
            while (reader.NextResult())
                while (reader.Read())
                    rows.Add(read(reader));
            return rows;
        });

    /// <summary>With no values it is a script, run as it stands: it may be several statements, or one that takes no transaction.</summary>
    public void Execute(string sql, params object[] values)
    {
        if (values.Length > 0)
        {
            Query(sql, _ => 0, values);
            return;
        }

        Connected(connection =>
        {
            using var command = new NpgsqlCommand(sql, connection);
            return command.ExecuteNonQuery();
        });
    }

    /// <summary>Brings the schema up to date, which takes its owner.</summary>
    public void Migrate()
    {
        if (MigrateIfAllowed() < SchemaVersion)
            throw new ArchiveException($"The centre at {Description} has an old schema, and only its owner can bring it up to date.");
    }

    /// <summary>A shop's role cannot migrate, and works with the schema that it finds.</summary>
    /// <returns>The schema's version.</returns>
    public int MigrateIfAllowed() =>
        Connected(connection =>
        {
            var version = Version(connection);
            if (version >= SchemaVersion || (version >= Schema.First && !Schema.IsOwner(connection)))
                return version;
            Schema.Apply(connection, SchemaVersion);
            return SchemaVersion;
        });

    /// <summary>Every version can be read.</summary>
    /// <returns>The schema's version.</returns>
    public int RequireSchema()
    {
        var version = Connected(Version);
        if (version < Schema.First)
            throw new ArchiveException(
                $"The database at {Description} has no VirtualPrinter schema. Run `vprinter central init` as its owner."
            );
        return version;
    }

    public void Dispose() => source.Dispose();

    private static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings =
                connection.StartsWith("postgres", StringComparison.Ordinal) && connection.Contains("://", StringComparison.Ordinal)
                    ? FromUrl(new(connection))
                    : new(connection);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings;
        }
        catch (Exception e)
            when (e is ArgumentException or FormatException or KeyNotFoundException or InvalidCastException or OverflowException)
        {
            // The cause is left out because it may quote the password.
            throw new InputException(
                "The centre's connection is not understood. Write \"Host=NAME;Database=NAME;Username=NAME;Password=SECRET\" "
                    + "or postgres://USER:SECRET@HOST/DATABASE."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder { Host = url.DnsSafeHost, Port = url.Port > 0 ? url.Port : 5432 };
        if (user[0].Length > 0)
            (settings.Username, settings.Password) = (user[0], user.ElementAtOrDefault(1));
        if (url.AbsolutePath.Length > 1)
            settings.Database = Uri.UnescapeDataString(url.AbsolutePath[1..]);
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
            settings[pair[0] == "sslrootcert" ? "Root Certificate" : pair[0]] =
                pair[0] == "sslmode" ? pair[^1].Replace("-", "") : Uri.UnescapeDataString(pair[^1]);
        return settings;
    }

    private int Version(NpgsqlConnection connection)
    {
        var (applied, required) = Schema.Read(connection);
        return required <= SchemaVersion
            ? applied
            : throw new ArchiveException(
                $"The centre at {Description} has schema {required}, and this version knows up to {SchemaVersion}. Upgrade VirtualPrinter."
            );
    }

    private T Connected<T>(Func<NpgsqlConnection, T> action)
    {
        try
        {
            using var connection = Connect();
            return action(connection);
        }
        catch (PostgresException e)
        {
            throw e.SqlState == "VP001"
                ? new ForkException(e.MessageText["FORK: ".Length..])
                : new ArchiveException($"The centre at {Description} refused: {e.MessageText.TrimEnd('.')}.", e);
        }
        catch (Exception e) when (e is NpgsqlException or System.Net.Sockets.SocketException or IOException)
        {
            throw new ArchiveException($"The centre at {Description} cannot be reached: {e.GetBaseException().Message.TrimEnd('.')}.", e);
        }
    }
}

/// <summary>The shop's chain and the centre's copy of it have parted.</summary>
internal sealed class ForkException(string detail)
    : ArchiveException(
        $"The chain forks from the centre's, which refuses it: {detail}. "
            + "The archive was rewritten, replaced or restored from an old backup, or two shops share a site name. "
            + "Tell the auditor; ship on under a new --site, which the centre's owner adds with `vprinter central add-site`."
    );
