"""The database: its tables, migrations, transactions, backups and retention."""
