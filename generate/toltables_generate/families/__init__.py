"""A folder for each subject: its tables and their prose, its computation, its checks and its examples."""
