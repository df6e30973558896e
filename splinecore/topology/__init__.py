"""What paths have to do with each other: joining, borders, welding and crossings."""
