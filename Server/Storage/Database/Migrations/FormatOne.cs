using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations.Builders;

namespace PetNMA.Server.Storage.Database.Migrations;

/// <summary>It names no column types, so that each database picks its own.</summary>
[DbContext(typeof(StoreContext))]
[Migration(Id)]
internal sealed class FormatOne : Migration
{
    public const string Id = "00000000000001_FormatOne";

    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "Runs",
            table => new
            {
                Id = table.Column<string>(),
                CreatedAt = table.Column<long>(),
                Race = table.Column<string>(nullable: true),
                Sequence = table.Column<long>(),
                Lap = table.Column<long>(),
                Time = table.Column<long>(),
                WallTime = table.Column<long>(),
                Owner = table.Column<long>(),
                ImportedThrough = table.Column<long>(),
            },
            constraints: table => table.PrimaryKey("PK_Runs", row => row.Id));
        migrationBuilder.CreateTable(
            "Probes",
            table => new { Id = table.Column<string>(), Ballast = table.Column<byte[]>() },
            constraints: table => table.PrimaryKey("PK_Probes", row => row.Id));
        migrationBuilder.CreateTable(
            "Receipts",
            table => new { Writer = table.Column<string>(), Number = table.Column<long>() },
            constraints: table => table.PrimaryKey("PK_Receipts", row => row.Writer));
        migrationBuilder.CreateTable(
            "Secrets",
            table => new { Name = table.Column<string>(), Value = table.Column<string>() },
            constraints: table => table.PrimaryKey("PK_Secrets", row => row.Name));
        migrationBuilder.CreateTable("Webhooks", table => new { Name = table.Column<string>() }, constraints: table => table.PrimaryKey("PK_Webhooks", row => row.Name));
        PartOfRun(
            "WebhookCursors",
            table => new { RunId = table.Column<string>(), Webhook = table.Column<string>(), Sequence = table.Column<long>(), LateJobs = table.Column<byte[]>(nullable: true) },
            row => new { row.RunId, row.Webhook },
            row => row.RunId);
        PartOfRun("Origins", table => new { RunId = table.Column<string>(), Origin = table.Column<byte[]>() }, row => row.RunId, row => row.RunId);
        PartOfRun(
            "Entries",
            table => new { RunId = table.Column<string>(), Sequence = table.Column<long>(), WallTime = table.Column<long>(), Inputs = table.Column<byte[]>(nullable: true), Events = table.Column<byte[]>() },
            row => new { row.RunId, row.Sequence },
            row => row.RunId);
        PartOfRun(
            "Checkpoints",
            table => new { RunId = table.Column<string>(), Sequence = table.Column<long>(), Lap = table.Column<long>(), Time = table.Column<long>(), State = table.Column<byte[]>() },
            row => new { row.RunId, row.Sequence },
            row => row.RunId);
        PartOfRun(
            "Faults",
            table => new { RunId = table.Column<string>(), Sequence = table.Column<long>(), Time = table.Column<long>(), Machine = table.Column<string>() },
            row => new { row.RunId, row.Sequence },
            row => row.RunId);
        PartOfRun(
            "Keys",
            table => new { RunId = table.Column<string>(), Sequence = table.Column<long>(), Answer = table.Column<byte[]>() },
            row => new { row.RunId, row.Sequence },
            row => row.RunId);
        migrationBuilder.CreateIndex("IX_Checkpoints_RunId_Lap_Time_Sequence", "Checkpoints", ["RunId", "Lap", "Time", "Sequence"]);
        migrationBuilder.CreateTable(
            "Studies",
            table => new
            {
                Id = table.Column<string>(),
                Number = table.Column<long>(),
                CreatedAt = table.Column<long>(),
                State = table.Column<string>(),
                Played = table.Column<int>(),
                Heading = table.Column<byte[]>(),
                Description = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_Studies", row => row.Id));
        migrationBuilder.CreateIndex("IX_Studies_Number", "Studies", "Number", unique: true);
        migrationBuilder.CreateTable(
            "StudyParts",
            table => new { StudyId = table.Column<string>(), Played = table.Column<int>(), Outcomes = table.Column<byte[]>() },
            constraints: table =>
            {
                table.PrimaryKey("PK_StudyParts", row => new { row.StudyId, row.Played });
                table.ForeignKey("FK_StudyParts_Studies_StudyId", row => row.StudyId, "Studies", "Id", onDelete: ReferentialAction.Cascade);
            });

        void PartOfRun<TColumns>(
            string name,
            Func<ColumnsBuilder, TColumns> columns,
            Expression<Func<TColumns, object>> key,
            Expression<Func<TColumns, object>> runId) => migrationBuilder.CreateTable(name, columns, constraints: table =>
            {
                table.PrimaryKey($"PK_{name}", key);
                table.ForeignKey($"FK_{name}_Runs_RunId", runId, "Runs", "Id", onDelete: ReferentialAction.Cascade);
            });
    }
}
