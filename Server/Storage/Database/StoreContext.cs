using Microsoft.EntityFrameworkCore;

namespace PetNMA.Server.Storage.Database;

internal sealed class StoreContext(DbContextOptions<StoreContext> options) : DbContext(options)
{
    /// <summary>Goes up with each migration, and with each change to the stored JSON that an older release could not read.</summary>
    public const int FormatVersion = Format.StoredFormat.Version;

    public DbSet<RunRow> Runs => Set<RunRow>();

    public DbSet<OriginRow> Origins => Set<OriginRow>();

    public DbSet<EntryRow> Entries => Set<EntryRow>();

    public DbSet<CheckpointRow> Checkpoints => Set<CheckpointRow>();

    public DbSet<FaultRow> Faults => Set<FaultRow>();

    public DbSet<KeyRow> Keys => Set<KeyRow>();

    public DbSet<ProbeRow> Probes => Set<ProbeRow>();

    public DbSet<ReceiptRow> Receipts => Set<ReceiptRow>();

    public DbSet<SecretRow> Secrets => Set<SecretRow>();

    public DbSet<WebhookRow> Webhooks => Set<WebhookRow>();

    public DbSet<WebhookCursorRow> WebhookCursors => Set<WebhookCursorRow>();

    public DbSet<StudyRow> Studies => Set<StudyRow>();

    public DbSet<StudyPartRow> StudyParts => Set<StudyPartRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<RunRow>().Property(run => run.Sequence).IsConcurrencyToken();
        modelBuilder.Entity<RunRow>().Property(run => run.Owner).IsConcurrencyToken();
        PartOfRun<OriginRow>(modelBuilder);
        PartOfRun<EntryRow>(modelBuilder, nameof(EntryRow.Sequence));
        PartOfRun<CheckpointRow>(modelBuilder, nameof(CheckpointRow.Sequence));
        PartOfRun<FaultRow>(modelBuilder, nameof(FaultRow.Sequence));
        PartOfRun<KeyRow>(modelBuilder, nameof(KeyRow.Sequence));
        PartOfRun<WebhookCursorRow>(modelBuilder, nameof(WebhookCursorRow.Webhook));
        modelBuilder.Entity<ReceiptRow>().HasKey(row => row.Writer);
        modelBuilder.Entity<SecretRow>().HasKey(row => row.Name);
        modelBuilder.Entity<WebhookRow>().HasKey(row => row.Name);
        modelBuilder.Entity<StudyRow>().HasIndex(row => row.Number).IsUnique();
        modelBuilder.Entity<StudyPartRow>().HasKey(row => new { row.StudyId, row.Played });
        modelBuilder.Entity<StudyPartRow>().HasOne<StudyRow>().WithMany().HasForeignKey(row => row.StudyId).OnDelete(DeleteBehavior.Cascade);
        modelBuilder.Entity<CheckpointRow>().HasIndex(row => new { row.RunId, row.Lap, row.Time, row.Sequence });
    }

    private static void PartOfRun<TRow>(ModelBuilder model, params string[] keyWithinRun)
        where TRow : class
    {
        const string RunId = nameof(EntryRow.RunId);
        model.Entity<TRow>().HasKey([RunId, .. keyWithinRun]);
        model.Entity<TRow>().HasOne<RunRow>().WithMany().HasForeignKey(RunId).OnDelete(DeleteBehavior.Cascade);
    }
}
