"""Works out a table's layout. A role is settled by a known heading or by what the cells show; otherwise it is asked."""
